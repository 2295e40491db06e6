import { createRequire } from 'node:module';
import {
  asItIs,
  choice,
  flagOf,
  type Given,
  number,
  type Settings,
  settingsOf,
  text,
  texts,
  toggle,
} from '../../core/option.js';
import { wrongValue } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { DEFAULT_BAD_ROW_PERCENT, LONGEST_HORIZON } from '../limits.js';
import { dateOrderOf } from './date-order.js';
import { checkOwnSource, OWN_SOURCE_OPTIONS } from './own-source-options.js';

export { OWN_SOURCE_OPTIONS };

export type DecimalMark = '.' | ',';

export interface Condition {
  readonly column: string;
  readonly text: string;
  readonly isNegated: boolean;
}

function readCondition(given: string, name: string): Condition {
  const parts = /^([^=]*?[^=!\s])\s*(!?)=(.*)$/s.exec(given);
  if (!parts) throw wrongValue(name, given, 'COLUMN=TEXT or COLUMN!=TEXT');
  return { column: parts[1], text: parts[3], isNegated: parts[2] === '!' };
}

/** How any file is read, built-in ones too. */
export const ANY_FILE_OPTIONS = {
  where: texts('column=text', 'keep only the rows that have this text or, with !=, another', readCondition),
  missing: texts('text', 'a further mark of a missing value, such as -99', asItIs),
  totalPlace: texts('name', 'a place that sums others, and is left out of the rankings', asItIs),
  sheet: text('name', 'the sheet of a workbook, if several have the columns', asItIs),
  editionPerFile: toggle('each date in the names of the files is an edition'),
  rolling: toggle('the publisher drops old dates, which is neither a loss nor a revision'),
  riseOverPeak: toggle('count a running total by its rise above the highest so far, the first one whole'),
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
  horizon: number(
    'steps',
    'for how many days, or weeks in a weekly source, the nowcast expects late reports (default: 14 days or 4 weeks)',
    `a whole number from 1 to ${LONGEST_HORIZON.daily} days, or to ${LONGEST_HORIZON.weekly} weeks`,
    (steps) => Number.isInteger(steps) && steps >= 1 && steps <= LONGEST_HORIZON.daily,
  ),
  maxBadRows: number(
    'percent',
    `refuse an edition that has more bad rows than this (default: ${DEFAULT_BAD_ROW_PERCENT})`,
    'a percentage from 0 to 100',
    (percent) => percent >= 0 && percent <= 100,
  ),
};

/** How a series is presented. None of it changes a row. */
export const LABEL_OPTIONS = {
  title: text('text', 'what the series shows', asItIs),
  unit: text('text', 'what its values count, such as admissions', asItIs),
  credit: text('text', 'its publisher and licence', asItIs),
};

/** All that describes a file. A feed file has its own, which no flag changes but `--horizon`: see `isFixedByFeed`. */
export const FILE_OPTIONS = { ...OWN_SOURCE_OPTIONS, ...ANY_FILE_OPTIONS, ...LABEL_OPTIONS };

/** The horizon is the analyst's choice, and not a fact about the files, so its flag applies to a feed too. */
export const isFixedByFeed = (key: string): boolean => key in FILE_OPTIONS && key !== 'horizon';

export type FileSettings = Settings<typeof FILE_OPTIONS>;

/** Whether checked settings describe a source of the user's own. */
export function isOwnSource({ date, week, wide }: FileSettings): boolean {
  return date !== undefined || week !== undefined || wide === true;
}

/** Reads the options that describe a file, and checks that they make sense together. */
export function fileSettings(given: Given<typeof FILE_OPTIONS>, nameOf = flagOf): FileSettings {
  const settings = settingsOf(FILE_OPTIONS, given, nameOf);
  checkOwnSource(settingsOf(OWN_SOURCE_OPTIONS, given, nameOf), nameOf);
  if (settings.riseOverPeak && !settings.cumulative && isOwnSource(settings)) {
    throw new UsageError(`${nameOf('riseOverPeak')} is for running totals, and needs ${nameOf('cumulative')}`);
  }
  if (settings.cadence === 'weekly' && (settings.horizon ?? 0) > LONGEST_HORIZON.weekly) {
    throw wrongValue(nameOf('horizon'), settings.horizon, `at most ${LONGEST_HORIZON.weekly} weeks in a weekly source`);
  }
  const other = (['editionColumn', 'reportDate'] as const).find((key) => settings[key] !== undefined);
  if (settings.editionPerFile && other)
    throw new UsageError(`${nameOf(other)} and ${nameOf('editionPerFile')} exclude each other`);
  return settings;
}

/** Whether the input holds its own past. */
export function hasVersions({
  editionColumn,
  editionPerFile,
  reportDate,
}: Pick<FileSettings, 'editionColumn' | 'editionPerFile' | 'reportDate'>): boolean {
  return Boolean(editionPerFile) || (editionColumn ?? reportDate) !== undefined;
}

/** Whether the rows of one place and date are added up. */
export const addsRows = ({ sum, count }: FileSettings): boolean => Boolean(sum || count);

/** Whether each row has its date. If not, the dates are headers. */
export const hasDateColumn = ({ date, week }: FileSettings): boolean => (date ?? week) !== undefined;
