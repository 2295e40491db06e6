import type { WeekCalendar } from '../../core/calendar.js';
import { type Cadence, SOURCE } from '../../core/edition.js';
import { asItIs, choice, type Settings, text, texts, toggle } from '../../core/option.js';
import { UsageError } from '../../core/usage-error.js';

/** What a user's own file holds, and where. */
export const OWN_SOURCE_OPTIONS = {
  source: text('name', 'a name for it. Alone, jhu-deaths or jhu-recovered says what a JHU file counts', asItIs),
  date: text('column', 'the column of dates, or of weeks such as 2026-W14', asItIs),
  week: text('column', 'in place of a date: a week such as 2026-14 or 202614, or its number alone', asItIs),
  year: text('column', 'the year of a week that has only its number', asItIs),
  calendar: choice<WeekCalendar>('name', 'how weeks are numbered: iso (the default) or mmwr', ['iso', 'mmwr']),
  cadence: choice<Cadence>('name', 'daily or weekly, in place of what the dates show', ['daily', 'weekly']),
  value: texts('column', 'the column of values; a wide file may have several', asItIs),
  count: toggle('in place of a value: each row is one case'),
  place: texts('column', "a column of the places' names; without it the file is one series", asItIs),
  continent: text('column', 'the column that groups the places', asItIs),
  headerless: toggle('the first row is data; name the columns by their positions, from 1'),
  editionColumn: text(
    'column',
    'the column that says when each row was published; each date in it is an edition',
    asItIs,
  ),
  reportDate: text('column', 'the column that says when each case was reported; each day in it is an edition', asItIs),
  wide: toggle('the file has a column for each place or, if no column of dates is named, for each day'),
  sum: toggle('add up the rows of one place and date'),
  keepLast: toggle('take the last row of a place and date, however many conflict'),
  fillZeros: toggle('a place has 0 on every date for which it has no line'),
  cumulative: toggle('the values are running totals'),
  level: toggle('the values are rates or levels, which cannot be added up'),
  population: text('column', "the column of each place's inhabitants", asItIs),
  placeName: text('column', 'name the places, whose codes the file has, by this column of the population file', asItIs),
  populationFile: text('file-or-url', 'look the columns of places and inhabitants up in this file', asItIs),
};

type OwnSettings = Settings<typeof OWN_SOURCE_OPTIONS>;
type Pairs = ReadonlyArray<readonly [keyof OwnSettings, keyof OwnSettings]>;

/** These share a header, so a name alone may say which of them a file is. */
const JHU_SOURCES: readonly string[] = [SOURCE.jhu, SOURCE.jhuDeaths, SOURCE.jhuRecovered];

const EXCLUDES: Pairs = [
  ['date', 'week'],
  ['editionColumn', 'reportDate'],
  ['count', 'value'],
  ['count', 'wide'],
  ['count', 'cumulative'],
  ['count', 'keepLast'],
  ['sum', 'keepLast'],
  ['level', 'sum'],
  ['level', 'count'],
  ['level', 'cumulative'],
  ['level', 'fillZeros'],
  ['cumulative', 'fillZeros'],
];

const NEEDS: Pairs = [
  ['year', 'week'],
  ['placeName', 'populationFile'],
  ['populationFile', 'place'],
];

/** Throws unless the settings describe a whole source of the user's own, or none. */
export function checkOwnSource(settings: OwnSettings, nameOf: (key: string) => string): void {
  const has = (key: string): boolean => (settings[key as keyof OwnSettings] ?? false) !== false;
  const { source = '', date, week, value = [], count, wide } = settings;
  const given = Object.keys(settings).filter(has);
  if (given.length === 0 || (given.length === 1 && JHU_SOURCES.includes(source))) return;

  for (const [one, other] of EXCLUDES) {
    if (has(one) && has(other)) throw new UsageError(`${nameOf(one)} and ${nameOf(other)} exclude each other`);
  }
  const isDated = Boolean(date || week);
  if (wide && isDated && has('populationFile') && !has('place')) {
    throw new UsageError(
      `${nameOf('populationFile')} cannot look up places that are the headers of columns, as with ${nameOf('wide')}. ` +
        `For rates, reshape the file to a row for each place and date, and give ${nameOf('place')} and ${nameOf('value')}`,
    );
  }
  for (const [one, other] of NEEDS) {
    if (has(one) && !has(other))
      throw new UsageError(
        `${nameOf(one)} needs ${nameOf(other)} ${OWN_SOURCE_OPTIONS[other].placeholder?.toUpperCase()}`,
      );
  }
  if (has('populationFile') && !has('population') && !has('placeName')) {
    throw new UsageError(
      `${nameOf('populationFile')} needs ${nameOf('population')} COLUMN, or ${nameOf('placeName')} COLUMN`,
    );
  }
  if (has('reportDate') && !(isDated && (count || has('sum')))) {
    const needed = `${nameOf('date')} COLUMN, and ${nameOf('count')} or ${nameOf('sum')}`;
    throw new UsageError(
      `${nameOf('reportDate')} adds reports up, and needs ${needed}. For rows that replace earlier ones, use ${nameOf('editionColumn')}`,
    );
  }
  if (!source.trim() || !(wide || (isDated && (value[0] || count)))) {
    const needed = `${nameOf('source')} NAME, ${nameOf('date')} COLUMN and ${nameOf('value')} COLUMN`;
    const others = `${nameOf('week')}, ${nameOf('count')} and ${nameOf('wide')} describe other shapes of file`;
    throw new UsageError(`your own source needs ${needed}, and usually ${nameOf('place')} COLUMN; ${others}`);
  }
  if (value.length > 1 && !wide) {
    const both = `was given both "${value[0]}" and "${value[1]}"`;
    throw new UsageError(`${nameOf('value')} takes one column, but ${both}. With ${nameOf('wide')}, each is a place`);
  }
  if (value.length > 0 && !isDated) {
    throw new UsageError(
      `${nameOf('value')} needs ${nameOf('date')} COLUMN; without it, the columns of values are days`,
    );
  }
  if (Object.values<string>(SOURCE).includes(source.toLowerCase())) {
    throw new UsageError(`${source} is a built-in source, which is recognised without flags; give yours another name`);
  }
}
