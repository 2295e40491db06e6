import { SOURCE } from '../../core/edition.js';
import type { Settings } from '../../core/option.js';
import { UsageError } from '../../core/usage-error.js';
import type { OWN_SOURCE_OPTIONS } from './reading-options.js';

type OwnSettings = Settings<typeof OWN_SOURCE_OPTIONS>;
type Pairs = ReadonlyArray<readonly [keyof OwnSettings, keyof OwnSettings]>;

/** These share a header, so a name alone may say which of them a file is. */
const JHU_SOURCES: readonly string[] = [SOURCE.jhu, SOURCE.jhuDeaths, SOURCE.jhuRecovered];

const EXCLUDES: Pairs = [
  ['date', 'week'],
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
  ['populationFile', 'population'],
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
    if (has(one) && !has(other)) throw new UsageError(`${nameOf(one)} needs ${nameOf(other)} COLUMN`);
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
