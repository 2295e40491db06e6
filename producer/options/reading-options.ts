import { createRequire } from 'node:module';
import { SOURCE } from '../../core/edition.js';
import { asItIs, choice, flagOf, type Given, type Settings, settingsOf, text, toggle } from '../../core/option.js';
import { wrongValue } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { dateOrderOf } from './date-order.js';

export type DecimalMark = '.' | ',';

/** What a user's own file holds, and where. */
export const OWN_SOURCE_OPTIONS = {
  source: text('name', 'a name for it', asItIs),
  date: text('column', 'the column of dates', asItIs),
  value: text('column', 'the column of values', asItIs),
  place: text('column', 'the column of places; without it the file is one series', asItIs),
  continent: text('column', 'the column that groups the places', asItIs),
  cumulative: toggle('the values are running totals'),
};

/** How any file is spelled. */
export const SPELLING_OPTIONS = {
  dateFormat: text('format', 'such as DD/MM/YYYY, when the file cannot tell', (format, name) => {
    const order = dateOrderOf(format);
    if (!order) throw wrongValue(name, format, 'a format such as DD/MM/YYYY');
    return order;
  }),
  decimal: choice<DecimalMark>('mark', '"." or ",", when the file cannot tell', ['.', ',']),
  encoding: text('name', 'for text that is not UTF-8, UTF-16 or Windows-1252', (encoding, name) => {
    // Its tables take long to load, and few files need them.
    const iconv = createRequire(import.meta.url)('iconv-lite') as { encodingExists(name: string): boolean };
    if (iconv.encodingExists(encoding)) return encoding;
    throw wrongValue(name, encoding, 'an encoding such as windows-1251, gbk or shift_jis');
  }),
};

/** All that describes a file. A feed file has its own, which no flag changes. */
export const FILE_OPTIONS = { ...OWN_SOURCE_OPTIONS, ...SPELLING_OPTIONS };

export type FileSettings = Settings<typeof FILE_OPTIONS>;

/** Reads the options that describe a file, and checks that they make sense together. */
export function fileSettings(given: Given<typeof FILE_OPTIONS>, nameOf = flagOf): FileSettings {
  const settings = settingsOf(FILE_OPTIONS, given, nameOf);
  const { source, date, value, place, continent, cumulative } = settings;
  if (!cumulative && [source, date, value, place, continent].every((one) => one === undefined)) return settings;
  if (!source?.trim() || !date || !value) {
    const needed = `${nameOf('source')} NAME, ${nameOf('date')} COLUMN and ${nameOf('value')} COLUMN`;
    throw new UsageError(`your own source needs ${needed}, and usually ${nameOf('place')} COLUMN`);
  }
  if (Object.values<string>(SOURCE).includes(source.toLowerCase())) {
    throw new UsageError(`${source} is a built-in source, which is recognised without flags; give yours another name`);
  }
  return settings;
}
