import { parseTimestamp } from '../../log/calendar.js';
import { SOURCE } from '../../log/edition.js';
import type { OwnSource, ProducerOptions } from '../../producer/options.js';
import { dateOrderOf } from '../../producer/reading/dates.js';
import { DEFAULT_TIMEOUT } from './defaults.js';
import { UsageError } from './usage-error.js';
import { date, durationMs, ifGiven, wrongValue } from './values.js';

/** How inputs are read. Each option is the flag of the same name. */
export interface InputOptions {
  /** The name of your own source, whose columns are `date`, `value`, and optionally `place` and `continent`. */
  readonly source?: string;
  readonly date?: string;
  readonly value?: string;
  readonly place?: string;
  readonly continent?: string;
  /** The values of your own source are running totals. */
  readonly cumulative?: boolean;
  /** Such as `DD/MM/YYYY`, for a file that cannot tell. */
  readonly dateFormat?: string;
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
  /** Refuse a source that has any bad row. */
  readonly strict?: boolean;
  readonly acceptShrink?: boolean;
  /** The last day to load, as `YYYY-MM-DD`. */
  readonly until?: string;
  readonly publishedAt?: string;
  /** Days per second. */
  readonly speed?: number;
  /** Replaces the scheme and host of the named upstreams. */
  readonly mirror?: string;
  /** How long a server may stay silent, such as `30s`. */
  readonly timeout?: string;
}

export interface InputSettings {
  readonly options: ProducerOptions;
  readonly mirror: URL | undefined;
  readonly timeoutMs: number;
}

export async function inputSettings(given: InputOptions): Promise<InputSettings> {
  const { decimal, encoding, speed, mirror } = given;
  if (decimal !== undefined && decimal !== '.' && decimal !== ',') throw wrongValue('--decimal', decimal, '"." or ","');
  if (speed !== undefined && !(Number(speed) > 0))
    throw wrongValue('--speed', speed, 'a positive number of days per second');
  if (mirror !== undefined && !(/^https?:/i.test(mirror) && URL.canParse(mirror))) {
    throw new UsageError('--mirror must be an http or https URL');
  }
  if (encoding !== undefined && !(await import('iconv-lite')).default.encodingExists(encoding)) {
    throw wrongValue('--encoding', encoding, 'an encoding such as windows-1251, gbk or shift_jis');
  }
  const options: ProducerOptions = {
    own: ownSource(given),
    dateOrder: ifGiven(
      given.dateFormat,
      (format) => dateOrderOf(format) ?? fail('--date-format', format, 'a format such as DD/MM/YYYY'),
    ),
    decimal,
    encoding,
    until: ifGiven(given.until, (text) => date('--until', text)),
    strict: given.strict,
    acceptShrink: given.acceptShrink,
    publishedAt: ifGiven(
      given.publishedAt,
      (text) => parseTimestamp(text, '00:00:00') ?? fail('--published-at', text, 'a time such as 2021-05-30T04:07:00Z'),
    ),
    daysPerSecond: ifGiven(speed, Number),
  };
  return {
    options,
    mirror: ifGiven(mirror, (url) => new URL(url)),
    timeoutMs: durationMs('--timeout', given.timeout ?? DEFAULT_TIMEOUT),
  };
}

function fail(flag: string, value: string, wanted: string): never {
  throw wrongValue(flag, value, wanted);
}

function ownSource({ source, date, value, place, continent, cumulative = false }: InputOptions): OwnSource | undefined {
  if (source === undefined && !cumulative && [date, value, place, continent].every((column) => column === undefined)) {
    return undefined;
  }
  if (!source?.trim() || !date || !value) {
    throw new UsageError(
      'your own source needs --source NAME, --date COLUMN and --value COLUMN, and usually --place COLUMN',
    );
  }
  if (Object.values<string>(SOURCE).includes(source.toLowerCase())) {
    throw new UsageError(`${source} is a built-in source, which is recognised without flags; give yours another name`);
  }
  return { name: source, date, value, place, continent, cumulative };
}
