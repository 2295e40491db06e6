import { groupBy } from '../../core/collections.js';
import { asFlags } from '../../core/remedy.js';
import { RowFilter } from '../interpreting/row-filter.js';
import { recordsOf } from '../interpreting/survey-file.js';
import { plannedColumnsOf } from '../layouts/layout.js';
import { roughNumber } from './columns.js';
import type { FullSummary, Test } from './finding.js';
import { LIKE_TOTAL } from './vocabulary.js';

const RECORDS_SEARCHED = 5000;
/** In fewer places and dates than this, one small count can be the sum of the others by chance. */
const SUMS_THAT_CONVINCE = 3;

/** For each place and date, what the rows with each of a column's texts add up to. */
type Strata = ReadonlyArray<ReadonlyMap<string, number>>;

const sumOf = (numbers: Iterable<number>): number => [...numbers].reduce((sum, number) => sum + number, 0);

/** Finds, in a file's first records, a stratum that `--sum` adds to the very rows whose total it is. */
export const summedTotal: Test<FullSummary> = ({ files: [file], draft: { options } }) => {
  const { keys, values } = plannedColumnsOf(file.plan);
  if (!options.sum || values.length === 0) return false;
  const filter = new RowFilter(file, options.where ?? []);
  const records: string[][] = [];
  for (const cells of recordsOf(file)) {
    if (cells.line > file.header.line + RECORDS_SEARCHED) break;
    if (cells.count >= file.header.namedWidth && filter.judge(cells) === 'passes') records.push(cells.texts());
  }
  const groups = [...groupBy(records, (cells) => keys.map((column) => cells[column]).join('\0')).values()];
  const valueIn = (cells: readonly string[]): number => roughNumber(cells[values[values.length - 1]]) || 0;
  for (const [column, name] of file.header.names.entries()) {
    if (name === '' || [...keys, ...values, file.plan.population].includes(column)) continue;
    const strata = groups
      .map(
        (group) =>
          new Map([...groupBy(group, (cells) => cells[column])].map(([text, own]) => [text, sumOf(own.map(valueIn))])),
      )
      .filter(({ size }) => size > 1);
    const text = namedTotal(strata) ?? sumOfOthers(strata);
    if (text === undefined) continue;
    const [mend, without] = ['=', '!='].map((sign) => ({ where: [`${name}${sign}${text}`] }));
    const seen = `--sum adds the rows whose ${name} is "${text}" to the others of their place and date`;
    return {
      text: `${seen}. If that is their total, cases count twice: add ${asFlags(mend)}, or ${asFlags(without)}`,
      mend,
    };
  }
  return false;
};

/** It must be the largest too: "All Saints" may be one hospital among several. */
function namedTotal(strata: Strata): string | undefined {
  const texts = [...new Set(strata.flatMap((sums) => [...sums.keys()]))];
  const beside = (total: string, text: string): number =>
    sumOf(strata.map((sums) => (sums.has(total) && sums.get(text)) || 0));
  return texts.find(
    (total) => LIKE_TOTAL.test(total) && texts.every((text) => beside(total, text) <= beside(total, total)),
  );
}

/** A total of any name is half of its place and date's sum. The last of those may have been cut off by the search. */
function sumOfOthers(strata: Strata): string | undefined {
  const halves = strata
    .filter((sums) => [...sums.values()].filter((sum) => sum > 0).length > 2)
    .map((sums) => [sums, sumOf(sums.values())] as const)
    .map(([sums, whole]) => [...sums].find(([, sum]) => 2 * sum === whole)?.[0]);
  const agreeing = halves.filter((text) => text === halves[0]).length;
  return agreeing >= Math.max(SUMS_THAT_CONVINCE, halves.length - 1) ? halves[0] : undefined;
}
