import { groupBy } from '../../core/collections.js';
import type { DatePlan, Plan } from '../layouts/layout.js';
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

/** Searches a file's first records, in the columns that the plan has no use for. */
export function findTotalStratum(table: Table, plan: Plan, filter: RowFilter | undefined): TotalStratum | undefined {
  const { names, namedWidth } = table.header;
  const { date, week, yearOfWeek }: DatePlan = plan.kind === 'column-per-day' ? {} : plan;
  const places = typeof plan.place === 'string' ? [] : plan.place.columns;
  const keys = [...places, date, week, yearOfWeek].filter((column) => column !== undefined);
  const values = plan.kind === 'long' ? plan.measures.map(({ column }) => column) : plan.valueColumns;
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
  for (const [index, column] of unused.entries()) {
    const text = textsIn(records, index).find((one) => looksLikeTotal(one) && outweighsOthers(records, index, one));
    if (text !== undefined) return { column: names[column], text };
  }
  return undefined;
}

/** Whether the text occurs beside others, and none of them has more: "All Saints" may be one hospital among several. */
function outweighsOthers(records: readonly ValuedRecord[], column: number, text: string): boolean {
  const hasText = ({ cells }: ValuedRecord): boolean => cells[column] === text;
  const sumOf = (some: readonly ValuedRecord[]): number => some.reduce((sum, { value }) => sum + value, 0);
  const mixed = [...groupBy(records, ({ group }) => group).values()]
    .filter((group) => group.some(hasText) && !group.every(hasText))
    .flat();
  const own = sumOf(mixed.filter(hasText));
  return (
    mixed.length > 0 && [...groupBy(mixed, ({ cells }) => cells[column]).values()].every((one) => sumOf(one) <= own)
  );
}
