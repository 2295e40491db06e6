import type { Command } from 'commander';
import { asItIs, flagOf, type Option, type Options, texts } from '../../core/option.js';
import { UsageError } from '../../core/usage-error.js';
import { DEFAULT_DATABASE } from '../../pipeline/default-database.js';
import { DOWNLOAD_OPTIONS } from '../../producer/options/download-options.js';
import { GUARD_OPTIONS, REPLAY_OPTIONS } from '../../producer/options/input-options.js';
import { ANY_FILE_OPTIONS, LABEL_OPTIONS, OWN_SOURCE_OPTIONS } from '../../producer/options/reading-options.js';

/** Adds a group of flags to a command. */
export type Flags = (command: Command) => Command;

export const INPUTS =
  'CSV (plain or .gz), Parquet or .xlsx files, folders, quoted globs, http(s) URLs, feed files, or names that "epistream feeds" lists';

function addFlag(command: Command, flag: string, { kind, placeholder, description }: Option): void {
  const spelled = kind === 'toggle' ? flag : `${flag} <${placeholder}>`;
  if (kind === 'texts') {
    command.option(spelled, `${description} (repeatable)`, (value, earlier: string[] = []) => [...earlier, value]);
  } else if (placeholder === 'column') {
    // Letting the last one win would read one column where the user asked for two.
    command.option(spelled, description, (value, earlier: string | undefined) => {
      if (earlier === undefined || earlier === value) return value;
      throw new UsageError(`${flag} takes one column, but was given both "${earlier}" and "${value}"`);
    });
  } else {
    command.option(spelled, description);
  }
}

/** The flags of declared options, under a heading of the help. */
export function flagsOf(options: Options, heading = 'Options:'): Flags {
  return (command) => {
    command.optionsGroup(heading);
    for (const [key, option] of Object.entries(options)) addFlag(command, flagOf(key), option);
    return command;
  };
}

export const databaseFlag: Flags = (command) => command.option('--db <file>', 'the SQLite database', DEFAULT_DATABASE);

export const asOfFlag: Flags = (command) =>
  command.option(
    '--as-of <edition-or-time>',
    'as it stood at an edition, or at a time (a bare date means its end, UTC)',
  );

export const replayFlags = flagsOf(REPLAY_OPTIONS);

export const readingFlags: Flags = (command) => {
  flagsOf(OWN_SOURCE_OPTIONS, 'Your own file (a column A|B is whichever of them the file has):')(command);
  flagsOf({ ...ANY_FILE_OPTIONS, ...GUARD_OPTIONS }, 'Reading:')(command);
  return flagsOf(LABEL_OPTIONS, 'Labels:')(command);
};

export const downloadFlags = flagsOf(DOWNLOAD_OPTIONS, 'Downloads:');

export const analysisFlag = flagsOf({
  analysis: texts('file', 'a JavaScript file with an analysis of your own', asItIs),
});

export interface AnalysisOptions {
  readonly analysis?: readonly string[];
}
