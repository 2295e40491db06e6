import { analysisFlag, databaseFlag, downloadFlags, readingFlags } from '../options/flags.js';
import type { CommandSpec } from './command-spec.js';

/** The commands about what a publisher has published. */
export const HISTORY_SPECS: readonly CommandSpec[] = [
  {
    name: 'feeds',
    summary: "list the names that load real data, or print a feed's file",
    arguments: { '[name]': 'a built-in feed, whose file is printed for you to copy and change' },
    flags: [],
    examples: ['feeds', 'feeds us-flu > mine.feed.json'],
    load: () => import('../commands/feeds.js'),
  },
  {
    name: 'history',
    summary: 'load each commit or version of a feed, a git repository or a file as an edition',
    arguments: {
      '<feed-or-repo>': "a feed's name or file; a local repository, bare or not; or an input that holds its versions",
      '[path...]': 'files, folders or quoted globs within that repository',
    },
    flags: [
      databaseFlag,
      (command) =>
        command
          .option('--since <date>', 'only commits or versions from that day on (UTC)')
          .option('--until <date>', 'only commits or versions through that day (UTC)')
          .option('--repo <folder>', "read a feed's history from this clone, and fetch none"),
      analysisFlag,
      readingFlags,
      downloadFlags,
    ],
    examples: [
      'history us-flu',
      'history cases.xlsx --source measles --date onset --report-date reported --count --since 2026-03-01',
      "history covid19-opendata-vaccini 'dati/somministrazioni-vaccini-summary-*.csv' --since 2021-05-01",
    ],
    load: () => import('../commands/history.js'),
  },
];
