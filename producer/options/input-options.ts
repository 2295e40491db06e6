import { parseTimestamp, type Span } from '../../core/calendar.js';
import { type Given, number, type Settings, settingsOf, text, toggle } from '../../core/option.js';
import { date, wrongValue } from '../../core/option-values.js';
import { type DOWNLOAD_OPTIONS, type DownloadSettings, downloadSettings } from './download-options.js';
import { type FILE_OPTIONS, type FileSettings, fileSettings } from './reading-options.js';

/** How strictly an edition is checked before it is loaded. */
export const GUARD_OPTIONS = {
  strict: toggle('refuse a source that has any bad row, or your own if any rows conflict'),
  acceptShrink: toggle('load an edition that has lost over 20% of its rows, or half of its dates'),
};

export const REPLAY_OPTIONS = {
  speed: number(
    'days-per-second',
    'pace the replay, to watch the windows close',
    'a positive number of days per second',
    (speed) => speed > 0,
  ),
  until: text('date', 'load only the rows through that day', (given, name) => date(name, given)),
  publishedAt: text('time', "the edition's publication time, for --as-of", (given, name) => {
    const time = parseTimestamp(given, '00:00:00');
    if (!time) throw wrongValue(name, given, 'a time such as 2021-05-30T04:07:00Z');
    return time;
  }),
};

/** These apply to all the inputs of a command, feeds included. */
const RUN_OPTIONS = { ...GUARD_OPTIONS, ...REPLAY_OPTIONS };

/** How inputs are read. Each option is the flag of the same name. */
export interface InputOptions extends Given<typeof FILE_OPTIONS & typeof RUN_OPTIONS & typeof DOWNLOAD_OPTIONS> {}

export type RunSettings = Settings<typeof RUN_OPTIONS> & {
  readonly synthetic?: boolean;
  /** Of an input's versions: only those published on these days, or only the newest. */
  readonly versions?: Span | 'newest';
};

/** All that decides what becomes of an edition's files. */
export type ProducerOptions = FileSettings & RunSettings;

export interface InputSettings extends DownloadSettings {
  readonly options: ProducerOptions;
}

export function inputSettings(given: InputOptions): InputSettings {
  return { options: { ...fileSettings(given), ...settingsOf(RUN_OPTIONS, given) }, ...downloadSettings(given) };
}
