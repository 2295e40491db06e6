import { Option } from 'commander';
import { asOfFlag, databaseFlag } from '../options/flags.js';
import { listenFlags, publishFlags } from '../options/listen-flags.js';
import type { CommandSpec } from './command-spec.js';

/** The commands that work on what is stored. */
export const DATABASE_SPECS: readonly CommandSpec[] = [
  {
    name: 'query',
    summary: 'run a read-only query, or list the tables',
    arguments: { '[table-or-sql]': 'a table, or a SELECT; with neither, the tables and what they mean' },
    flags: [
      databaseFlag,
      (command) =>
        command.addOption(
          new Option('--format <format>', 'of the output').choices(['table', 'csv', 'json']).default('table'),
        ),
      asOfFlag,
    ],
    examples: [
      'query',
      `query "select * from top_increase where date = '2020-11-01' order by rank"`,
      'query coverage_by_region --as-of 2021-05-30 --format csv',
    ],
    load: () => import('../commands/query.js'),
  },
  {
    name: 'export',
    summary: 'write every table as a CSV file',
    arguments: { '<dir>': 'the folder to write to' },
    flags: [databaseFlag, asOfFlag],
    examples: ['export results/', 'export first/ --as-of 1'],
    load: () => import('../commands/export.js'),
  },
  {
    name: 'status',
    summary: 'show the sources, their editions and their data issues',
    flags: [databaseFlag],
    examples: ['status'],
    load: () => import('../commands/status.js'),
  },
  {
    name: 'backup',
    summary: 'write a compact copy of the database; safe at any moment',
    arguments: { '<file>': 'the copy' },
    flags: [databaseFlag],
    examples: ['backup copy.db'],
    keepsFormat: true,
    load: () => import('../commands/backup.js'),
  },
  {
    name: 'forget',
    summary: 'remove a source and all its editions',
    arguments: { '<source>': 'its name, as status shows it' },
    flags: [databaseFlag, (command) => command.option('-y, --yes', 'do not ask first')],
    examples: ['forget jhu'],
    load: () => import('../commands/forget.js'),
  },
  {
    name: 'serve',
    summary: 'show the database as charts, in a browser',
    flags: [databaseFlag, listenFlags],
    examples: ['serve', 'serve --db demo.db --port 8081'],
    load: () => import('../commands/serve.js'),
  },
  {
    name: 'publish',
    summary: 'write the dashboard as plain files, for any file server',
    arguments: { '<dir>': 'the folder to write to' },
    flags: [databaseFlag, publishFlags],
    examples: ['publish site/', 'publish site/ --source us-flu --source us-covid'],
    load: () => import('../commands/publish.js'),
  },
];
