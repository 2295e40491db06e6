/** A calendar day, counted from 1970-01-01. No time zone applies to it. */
export type Day = number;

/** A run of days; both ends are inclusive. */
export interface Span {
  readonly firstDay: Day;
  readonly lastDay: Day;
}

export const MS_PER_DAY = 86_400_000;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_FROM_YEAR_1_TO_1970 = 719_162;

/** The day of a Gregorian date in the years 1 to 9999, or NaN if there is no such date. */
export function dayFromParts(year: number, month: number, dayOfMonth: number): Day {
  if (!(year >= 1 && year <= 9999 && month >= 1 && month <= 12 && dayOfMonth >= 1)) return Number.NaN;
  // A number that was parsed is a double, whose remainder is slow.
  const whole = year | 0;
  const leapDay = whole % 4 === 0 && (whole % 100 !== 0 || whole % 400 === 0) ? 1 : 0;
  const monthStart = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0);
  const nextMonthStart = DAYS_BEFORE_MONTH[month] + (month > 1 ? leapDay : 0);
  if (monthStart + dayOfMonth > nextMonthStart) return Number.NaN;
  const past = whole - 1;
  const yearStart = past * 365 + ((past / 4) | 0) - ((past / 100) | 0) + ((past / 400) | 0);
  return yearStart + monthStart + dayOfMonth - 1 - DAYS_FROM_YEAR_1_TO_1970;
}

/** The day of a `YYYY-MM-DD` date, or NaN if the text is not one. */
export function dayOf(date: string): Day {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(date);
  return parts ? dayFromParts(Number(parts[1]), Number(parts[2]), Number(parts[3])) : Number.NaN;
}

const padded = (number: number, digits: number): string => String(number).padStart(digits, '0');

/** A day as `YYYY-MM-DD`. */
export function dateOf(day: Day): string {
  // Several times as fast as `toISOString`, which a long series would call for every day.
  const date = new Date(day * MS_PER_DAY);
  return `${padded(date.getUTCFullYear(), 4)}-${padded(date.getUTCMonth() + 1, 2)}-${padded(date.getUTCDate(), 2)}`;
}

export function dateOrNull(day: Day | null): string | null {
  return day === null ? null : dateOf(day);
}

/** A day's month as `YYYY-MM`. */
export function monthOf(day: Day): string {
  return dateOf(day).slice(0, 7);
}

/** The Monday to Sunday that holds a day. */
export function weekAround(day: Day): Span {
  // Day 0 is a Thursday, and `%` keeps the sign of days before it.
  const firstDay = day - ((((day + 3) % 7) + 7) % 7);
  return { firstDay, lastDay: firstDay + 6 };
}

export type WeekCalendar = 'iso' | 'mmwr';

/** The last day of a numbered week, or NaN if its year has no such week. Week 1 is the one that holds 4 January. */
export function endOfWeek(year: number, week: number, calendar: WeekCalendar): Day {
  // An MMWR week, Sunday to Saturday, is a day ahead of an ISO week.
  const lead = calendar === 'mmwr' ? 1 : 0;
  const endOfFirst = (of: number): Day => weekAround(dayFromParts(of, 1, 4) + lead).lastDay - lead;
  const end = endOfFirst(year) + 7 * (week - 1);
  return week >= 1 && end < endOfFirst(year + 1) ? end : Number.NaN;
}

export function monthAround(day: Day): Span {
  const date = new Date(day * MS_PER_DAY);
  const firstDay = day - date.getUTCDate() + 1;
  return { firstDay, lastDay: date.setUTCMonth(date.getUTCMonth() + 1, 0) / MS_PER_DAY };
}

/** An instant as `YYYY-MM-DDTHH:MM:SSZ`, which sorts as text. */
export function timestampOf(instant: Date): string {
  return `${instant.toISOString().slice(0, 19)}Z`;
}

/** Reads an ISO time, in UTC unless it names an offset; a bare date takes `timeOfBareDate`. */
export function parseTimestamp(text: string, timeOfBareDate: string): string | undefined {
  const parts = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d):?(\d\d)(:\d\d)?(?:\.\d+)? ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text);
  if (!parts || Number.isNaN(dayOf(parts[1]))) return undefined;
  const [, date, hours, minutes, seconds = ':00', zone = 'Z'] = parts;
  const instant = new Date(`${date}T${hours ? `${hours}:${minutes}${seconds}` : timeOfBareDate}${zone}`);
  return Number.isNaN(instant.getTime()) ? undefined : timestampOf(instant);
}
