import { entryOf } from '../../core/collections.js';
import type { InputFile } from '../fetching/input-file.js';
import type { FileSettings } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { spellingsOf } from '../scanning/header.js';
import { withScratch } from '../scratch.js';
import { joinedName } from './key-reader.js';
import { PopulationTally } from './population-tally.js';
import { findTable } from './recognise.js';
import { RowFilter } from './row-filter.js';
import { recordsOf } from './survey-file.js';

/**
 * Each place's inhabitants, from a file that has the columns of `place` and `population`. Where it also has those of
 * `where`, as for age bands, a place's rows that pass are preferred to its others.
 */
export function readPopulationFile(input: InputFile, options: FileSettings): Promise<Map<string, PopulationTally>> {
  const { place = [], population = '', where = [] } = options;
  const wanted = [population, ...place].map(spellingsOf);
  return withScratch(async (scratch) => {
    const table = await findTable(input, wanted, options.encoding, scratch);
    const { header } = table;
    const [people, ...places] = wanted.map((spellings) => header.column(spellings));
    const filter = new RowFilter(
      table,
      where.filter(({ column }) => header.find(spellingsOf(column)) !== undefined),
    );
    const [passing, others] = [new Map<string, PopulationTally>(), new Map<string, PopulationTally>()];
    for (const cells of recordsOf(table)) {
      if (cells.count < header.namedWidth && cells.count <= Math.max(people, ...places)) continue;
      if (!cells.areEmptyFrom(header.names.length)) {
        throw new Refusal(`${input.location}, line ${cells.line}`, 'it has more cells than the header');
      }
      const name = joinedName(places.map((column) => cells.text(column)));
      const tallies = filter.judge(cells) === 'passes' ? passing : others;
      entryOf(tallies, name, () => new PopulationTally()).read(cells, people, 0);
    }
    return new Map([...others, ...passing]);
  });
}
