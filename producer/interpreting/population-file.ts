import { entryOf, groupBy } from '../../core/collections.js';
import { ifGiven } from '../../core/option-values.js';
import { shortened } from '../../core/wording.js';
import type { InputFile } from '../fetching/input-file.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import type { FileSettings } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { spellingsOf } from '../scanning/header.js';
import { withScratch } from '../scratch.js';
import { joinedName } from './key-reader.js';
import { PopulationTally, peopleIn } from './population-tally.js';
import { findTable } from './recognise.js';
import { RowFilter } from './row-filter.js';
import { recordsOf } from './survey-file.js';

/** What a population file says of each place, by its code. */
export interface PlaceTable {
  readonly location: string;
  /** Undefined without `--population`, as `names` is without `--place-name`. */
  readonly people: ReadonlyMap<string, PopulationTally> | undefined;
  readonly names: ReadonlyMap<string, string> | undefined;
}

/**
 * Reads a file that has the columns of `place`, and of `population` or `placeName`. Where it also has those of `where`,
 * as for age bands, a place's rows that pass are preferred to its others.
 */
export function readPopulationFile(input: InputFile, options: FileSettings): Promise<PlaceTable> {
  const { place = [], population, placeName, where = [] } = options;
  const wanted = [population, placeName, ...place].filter((name) => name !== undefined).map(spellingsOf);
  return withScratch(async (scratch) => {
    const table = await findTable(input, wanted, options.encoding, scratch);
    const { header } = table;
    const columnOf = (name: string): number => header.column(spellingsOf(name));
    const [people, label, places] = [ifGiven(population, columnOf), ifGiven(placeName, columnOf), place.map(columnOf)];
    const filter = new RowFilter(
      table,
      where.filter(({ column }) => header.find(spellingsOf(column)) !== undefined),
    );
    const [passing, others] = [new Map<string, PopulationTally>(), new Map<string, PopulationTally>()];
    const names = new Map<string, string>();
    for (const cells of recordsOf(table)) {
      if (cells.count < header.namedWidth && cells.count <= Math.max(people ?? 0, label ?? 0, ...places)) continue;
      if (!cells.areEmptyFrom(header.names.length)) {
        throw new Refusal(`${input.location}, line ${cells.line}`, 'it has more cells than the header');
      }
      const code = joinedName(places.map((column) => cells.text(column)));
      if (label !== undefined && cells.text(label) !== '')
        names.set(code, shortened(cells.text(label), MAX_NAME_LENGTH));
      if (people === undefined) continue;
      const tally = entryOf(filter.judge(cells) === 'passes' ? passing : others, code, () => new PopulationTally());
      if (peopleIn(cells, people) > 0) tally.add(0, peopleIn(cells, people));
    }
    return {
      location: input.location,
      people: people === undefined ? undefined : new Map([...others, ...passing]),
      names: label === undefined ? undefined : toldApart(names),
    };
  });
}

/** Two counties of one name are still two places, so each keeps its code as well. */
function toldApart(names: ReadonlyMap<string, string>): Map<string, string> {
  const namesakes = groupBy(names.values(), (name) => name);
  return new Map(
    [...names].map(([code, name]) => [code, namesakes.get(name)?.length === 1 ? name : `${name} (${code})`]),
  );
}
