import { flagOf } from './option.js';
import { typedFlag } from './wording.js';

/** Options by their names in camel case, as the library and a feed file take them. */
export type OptionValues = Readonly<Record<string, boolean | number | string | readonly string[] | undefined>>;

/** The options with which a refused edition would load. */
export interface Remedy {
  readonly options: OptionValues;
  /** The closing words of the refusal's message, which recommend them. */
  readonly advice: string;
  /** The options belong in a feed file, and not on the command line. */
  readonly isForFeed?: boolean;
}

/** The options as they are typed on the command line. */
export function asFlags(options: OptionValues): string {
  const flags = Object.entries(options).flatMap(([key, given = false]) =>
    [given]
      .flat()
      .flatMap((one) => (typeof one === 'boolean' ? (one ? flagOf(key) : []) : typedFlag(flagOf(key), String(one)))),
  );
  return flags.join(' ');
}

/** What to do, as a sentence without its start. */
export function instructionOf({ options, isForFeed }: Omit<Remedy, 'advice'>): string {
  return isForFeed ? `add ${asFeedKeys(options)} to the feed file, or to a copy of it` : `add ${asFlags(options)}`;
}

/** The options as they are written in a feed file. */
function asFeedKeys(options: OptionValues): string {
  return Object.entries(options)
    .map(([key, given]) => `"${key}": ${JSON.stringify(given)}`)
    .join(', ');
}
