import { groupBy } from '../../core/collections.js';
import { type Plan, plannedColumnsOf } from '../layouts/layout.js';
import { roughNumber } from './guessing/column-profile.js';
import type { RowFilter } from './row-filter.js';
import { recordsOf, type Table } from './survey-file.js';
import { type GroupedRecord, looksLikeTotal, textsIn } from './telling-columns.js';

/** A text that marks the rows which hold the total of the others of their place and date. */
export interface TotalStratum {
  readonly column: string;
  readonly text: string;
}

interface ValuedRecord extends GroupedRecord {
  readonly value: number;
}

const RECORDS_SEARCHED = 5000;
/** In fewer places and dates than this, one small count can be the sum of the others by chance. */
const SUMS_THAT_CONVINCE = 3;

const sumOf = (records: readonly ValuedRecord[]): number => records.reduce((sum, { value }) => sum + value, 0);

/** Searches a file's first records, in the columns that the plan has no use for. */
export function findTotalStratum(table: Table, plan: Plan, filter: RowFilter | undefined): TotalStratum | undefined {
  const { names, namedWidth } = table.header;
  const { keys, values } = plannedColumnsOf(plan);
  const used = new Set([...keys, ...values, plan.population]);
  const unused = [...names.keys()].filter((column) => !used.has(column) && names[column] !== '');
  if (unused.length === 0 || values.length === 0) return undefined;

  const records: ValuedRecord[] = [];
  let searched = 0;
  for (const cells of recordsOf(table)) {
    if (++searched > RECORDS_SEARCHED) break;
    if (cells.count < namedWidth || (filter && filter.judge(cells) !== 'passes')) continue;
    records.push({
      group: keys.map((column) => cells.text(column)).join('\0'),
      cells: unused.map((column) => cells.text(column)),
      value: roughNumber(cells.text(values[values.length - 1])) || 0,
    });
  }
  const groups = [...groupBy(records, ({ group }) => group).values()];
  for (const [index, column] of unused.entries()) {
    const text =
      textsIn(records, index).find((one) => looksLikeTotal(one) && outweighsOthers(groups, index, one)) ??
      textThatSumsOthers(groups, index);
    if (text !== undefined) return { column: names[column], text };
  }
  return undefined;
}

type Groups = ReadonlyArray<readonly ValuedRecord[]>;

/** Whether the text occurs beside others, and none of them has more: "All Saints" may be one hospital among several. */
function outweighsOthers(groups: Groups, column: number, text: string): boolean {
  const hasText = ({ cells }: ValuedRecord): boolean => cells[column] === text;
  const mixed = groups.filter((group) => group.some(hasText) && !group.every(hasText)).flat();
  const own = sumOf(mixed.filter(hasText));
  return (
    mixed.length > 0 && [...groupBy(mixed, ({ cells }) => cells[column]).values()].every((one) => sumOf(one) <= own)
  );
}

/** A total gives itself away under any name, or none. The last place and date may have been cut off by the search. */
function textThatSumsOthers(groups: Groups, column: number): string | undefined {
  const halves = groups.flatMap((group) => {
    const [strata, total] = [[...groupBy(group, ({ cells }) => cells[column])], sumOf(group)];
    if (strata.filter(([, own]) => sumOf(own) > 0).length < 3) return [];
    return [strata.find(([, own]) => 2 * sumOf(own) === total)?.[0]];
  });
  const agreeing = halves.filter((text) => text === halves[0]).length;
  return agreeing >= Math.max(SUMS_THAT_CONVINCE, halves.length - 1) ? halves[0] : undefined;
}
