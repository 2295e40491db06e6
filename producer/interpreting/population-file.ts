import { entryOf } from '../../core/collections.js';
import type { InputFile } from '../fetching/input-file.js';
import type { FileSettings } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { spellingsOf } from '../scanning/header.js';
import { withScratch } from '../scratch.js';
import { joinedName } from './key-reader.js';
import { PopulationTally } from './population-tally.js';
import { findTable } from './recognise.js';
import { recordsOf } from './survey-file.js';

/** Each place's inhabitants, from a file that has the columns of `place` and `population`. */
export function readPopulationFile(input: InputFile, options: FileSettings): Promise<Map<string, number | undefined>> {
  const { place = [], population = '' } = options;
  const wanted = [population, ...place].map(spellingsOf);
  return withScratch(async (scratch) => {
    const table = await findTable(input, wanted, options.encoding ?? input.encoding, scratch);
    const [people, ...places] = wanted.map((spellings) => table.header.column(spellings));
    const tallies = new Map<string, PopulationTally>();
    for (const cells of recordsOf(table)) {
      if (cells.count < table.header.namedWidth && cells.count <= Math.max(people, ...places)) continue;
      if (!cells.areEmptyFrom(table.header.names.length)) {
        throw new Refusal(`${input.location}, line ${cells.line}`, 'it has more cells than the header');
      }
      const name = joinedName(places.map((column) => cells.text(column)));
      entryOf(tallies, name, () => new PopulationTally()).read(cells, people, 0);
    }
    const rowsAreAdded = Boolean(options.sum || options.count);
    return new Map([...tallies].map(([name, tally]) => [name, tally.people(rowsAreAdded)]));
  });
}
