import { databaseFlag, readingFlags } from '../options/flags.js';
import type { CommandSpec } from './command-spec.js';

/** The commands about what a publisher has published. */
export const HISTORY_SPECS: readonly CommandSpec[] = [
  {
    name: 'history',
    summary: 'load each commit of a git repository as an edition',
    arguments: { '<repo>': 'a local repository, bare or not', '<path...>': 'files, folders or quoted globs within it' },
    flags: [
      databaseFlag,
      (command) =>
        command
          .option('--since <date>', 'only commits from that day on (UTC)')
          .option('--until <date>', 'only commits through that day (UTC)'),
      readingFlags,
    ],
    examples: ["history covid19-opendata-vaccini 'dati/somministrazioni-vaccini-summary-*.csv' --since 2021-05-01"],
    load: () => import('../commands/history.js'),
  },
];
