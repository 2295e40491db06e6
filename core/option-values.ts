import { type Day, dayOf } from './calendar.js';
import { UsageError } from './usage-error.js';

const MS_PER_UNIT: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function wrongValue(flag: string, value: unknown, wanted: string): UsageError {
  return new UsageError(`${flag} must be ${wanted}, not "${value}"`);
}

export function durationMs(flag: string, text: string): number {
  const parts = /^(\d*\.?\d+) ?(ms|s|m|h|d)$/.exec(text);
  const ms = parts ? Number(parts[1]) * MS_PER_UNIT[parts[2]] : 0;
  if (ms <= 0 || ms >= 2 ** 31) throw wrongValue(flag, text, 'a duration such as 30s, 15m, 1h or 1d, up to 24d');
  return ms;
}

export function date(flag: string, text: string): Day {
  const day = dayOf(text);
  if (Number.isNaN(day)) throw wrongValue(flag, text, 'a date such as 2020-11-01');
  return day;
}

export function wholeNumber(flag: string, text: string, lowest: number, highest: number): number {
  const number = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (!(number >= lowest && number <= highest))
    throw wrongValue(flag, text, `a whole number from ${lowest} to ${highest}`);
  return number;
}

/** Converts a value that may be absent. */
export function ifGiven<Given, Value>(given: Given | undefined, convert: (given: Given) => Value): Value | undefined {
  return given === undefined ? undefined : convert(given);
}
