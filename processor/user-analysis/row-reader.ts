import { dayOf } from '../../core/calendar.js';
import type { Cell } from '../../core/result.js';
import { shown, storedColumnName, type UserColumnType, type UserTable } from '../../core/user-table.js';
import { listed } from '../../core/wording.js';

/** NaN and the infinities pass, and are stored as NULL, like every other undefined figure. */
const FITS: Readonly<Record<UserColumnType, (cell: unknown) => boolean>> = {
  integer: (cell) => typeof cell === 'number' && (Number.isSafeInteger(cell) || !Number.isFinite(cell)),
  real: (cell) => typeof cell === 'number',
  text: (cell) => typeof cell === 'string',
};

export type StoredRow = Record<string, Cell> & { readonly date: string };

/** Gives a function that turns what an analysis emitted into a row to store, or throws the reason why it is none. */
export function rowReader({ columns }: UserTable): (emitted: unknown, place: string) => StoredRow {
  const declared = Object.entries(columns).map(([name, type]) => ({
    name,
    type,
    stored: storedColumnName(name, type),
  }));
  const validDates = new Set<unknown>();
  return (emitted, place) => {
    if (typeof emitted !== 'object' || emitted === null)
      throw new Error(`it emitted ${shown(emitted)}, which is no row`);
    const fields = emitted as Readonly<Record<string, unknown>>;
    const date = fields.date as string;
    if (!validDates.has(date)) {
      if (typeof date !== 'string' || Number.isNaN(dayOf(date)))
        throw new Error(`a row's date must be text such as '2026-01-31', not ${shown(date)}`);
      validDates.add(date);
    }
    for (const name in fields) {
      if (name === 'date' || Object.hasOwn(columns, name)) continue;
      throw new Error(
        `the row of ${date} has ${name}, which is no column; the table has ${listed(Object.keys(columns))}`,
      );
    }
    const row: StoredRow = { place, date };
    for (const { name, type, stored } of declared) {
      const cell = fields[name];
      if (cell === undefined) throw new Error(`the row of ${date} lacks ${name}; give null where there is none`);
      if (cell !== null && !FITS[type](cell))
        throw new Error(`the row of ${date} has ${shown(cell)} for ${name}, which is declared '${type}'`);
      row[stored] = cell as Cell;
    }
    return row;
  };
}
