import { type Day, dayFromParts } from '../../core/calendar.js';
import type { DateOrder } from '../options/date-order.js';
import { readWeek } from './weeks.js';

/** A date's day, or its day under each order (NaN where impossible) if the spelling alone cannot tell. */
export type DateReading = Day | Readonly<Record<DateOrder, Day>>;

const MONTH_NAMES = [
  'january gennaio',
  'february febbraio',
  'march marzo',
  'april aprile',
  'may maggio',
  'june giugno',
  'july luglio',
  'august agosto',
  'september settembre',
  'october ottobre',
  'november novembre',
  'december dicembre',
].map((names) => names.split(' '));

/** The time of day is ignored, and so is its zone: the date stands as written. */
const CLOCK = /(?:\d{1,2}[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)? ?(?:[ap]m)?|\d{1,2} ?[ap]m|(?<=t)\d{4,6})/.source;
const ZONE = /(?: ?(?:z|utc|gmt|[a-z]{1,3}t|[+-]\d\d(?::?\d\d)?|\([^)]*\))){0,3}/.source;
const TIME = new RegExp(`(?:(?:t|,? |(?<=\\d{4}):)${CLOCK}${ZONE}|z|[+-]\\d\\d:\\d\\d|(?<=^\\d{8})\\.0+)$`);
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+dì|sabato|domenica)\.?,? /;
const LONGEST_DATE = 100;
const NUMERIC = /^(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{1,4})\.?$/;
/** An interval is dated by its last day. */
const INTERVAL = /^\d{4}-\d\d-\d\d ?(?:\/|--?|–|to) ?(\d{4}-\d\d-\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,9})[-/. ]*(\d{1,2})(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)$/;
const YEAR_THEN_NAME = /^(\d{4})[-/. ]([a-z]{3,9})[-/. ](\d{1,2})$/;
const SPREADSHEET_SERIAL = /^([2-7]\d{4})(?:[.,]\d+)?$/;
const SPREADSHEET_EPOCH = dayFromParts(1899, 12, 30);

function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < 69 ? 2000 : 1900);
  return digits.length === 4 ? year : Number.NaN;
}

function dayFrom(year: string, month: string, dayOfMonth: string): Day {
  const monthNumber = /^\d/.test(month)
    ? Number(month)
    : MONTH_NAMES.findIndex((names) => names.some((name) => name.startsWith(month))) + 1;
  return dayFromParts(fullYear(year), monthNumber, Number(dayOfMonth));
}

function readCompact(text: string): DateReading {
  const yearFirst = dayFrom(text.slice(0, 4), text.slice(4, 6), text.slice(6));
  // Read year last, 19… and 20… would have a month of 19 or 20 here.
  if (/^(19|20)/.test(text) && !Number.isNaN(yearFirst)) return yearFirst;
  const [first, second, year] = [text.slice(0, 2), text.slice(2, 4), text.slice(4)];
  return { dmy: dayFrom(year, second, first), mdy: dayFrom(year, first, second), ymd: Number.NaN };
}

export function readDate(cell: string): DateReading {
  if (cell.length > LONGEST_DATE) return Number.NaN;
  const whole = cell.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const text = NUMERIC.test(whole) ? whole : (INTERVAL.exec(whole)?.[1] ?? whole.replace(TIME, ''));

  let parts = NUMERIC.exec(text);
  if (parts) {
    const [, first, , second, third] = parts;
    if (first.length === 4) return dayFrom(first, second, third);
    return {
      dmy: dayFrom(third, second, first),
      mdy: dayFrom(third, first, second),
      ymd: dayFrom(first, second, third),
    };
  }
  parts = DAY_THEN_NAME.exec(text);
  if (parts) return dayFrom(parts[3], parts[2], parts[1]);
  parts = NAME_THEN_DAY.exec(text);
  if (parts) return dayFrom(parts[3], parts[1], parts[2]);
  parts = YEAR_THEN_NAME.exec(text);
  if (parts) return dayFrom(parts[1], parts[2], parts[3]);
  if (/^\d{8}$/.test(text)) return readCompact(text);
  parts = SPREADSHEET_SERIAL.exec(text);
  return parts ? SPREADSHEET_EPOCH + Number(parts[1]) : Number.NaN;
}

export function couldBeDate(cell: string): boolean {
  const reading = readDate(cell);
  return (typeof reading === 'number' ? [reading] : Object.values(reading)).some((day) => !Number.isNaN(day));
}

/** What a user's own file may have for a date. */
export function couldBeDateOrWeek(cell: string): boolean {
  return couldBeDate(cell) || readWeek(cell)?.isUnmistakable === true;
}

const IN_NAME =
  /(?<!\d)(?:\d{4}([-_. ]?)\d\d\1\d\d|\d\d?([-_. ])\d\d?\2\d{4}|\d\d?[-_ ]?[a-z]{3,9}[-_ ]?\d{4})(?=\D|$|\d{4}(\d\d)?(\D|$))/gi;

/** The date in a file's name, spelled as a cell would have it. Of two, as in a period's start and end, the second. */
export function dateInName(name: string): string | undefined {
  const dates = (name.match(IN_NAME) ?? []).map((text) => text.replaceAll('_', '-'));
  return dates.findLast((text) => /(19|20)\d\d/.test(text) && couldBeDate(text));
}
