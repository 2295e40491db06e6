import { Command, Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import {
  asOfFlag,
  databaseFlag,
  downloadFlags,
  type Flags,
  INPUTS,
  kafkaFlags,
  listenFlags,
  readingFlags,
  replayFlags,
  serveFlags,
} from './options/flags.js';

interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  readonly arguments?: Readonly<Record<string, string>>;
  readonly flags: readonly Flags[];
  readonly examples: readonly string[];
  /** Only the command that is run is loaded. It gets its arguments, then its options, and returns the exit code. */
  load(): Promise<{ run(...args: never[]): Promise<number> }>;
}

const COMMANDS: readonly CommandSpec[] = [
  {
    name: 'demo',
    summary: 'replay synthetic sample files into a new demo.db',
    flags: [(command) => command.option('--db <file>', 'the SQLite database', 'demo.db'), serveFlags],
    examples: ['demo', 'demo --serve'],
    load: () => import('./commands/demo.js'),
  },
  {
    name: 'replay',
    summary: 'load inputs into the database, in date order',
    arguments: { '<input...>': `${INPUTS}; - is standard input` },
    flags: [databaseFlag, replayFlags, serveFlags, readingFlags, downloadFlags, kafkaFlags('optional')],
    examples: [
      'replay ecdc jhu italy vaccines',
      'replay casedistribution.csv --speed 30 --serve',
      'replay flu.csv --source flu --date day --place county --value cases',
    ],
    load: () => import('./commands/replay.js'),
  },
  {
    name: 'follow',
    summary: 'replay inputs again whenever they change',
    arguments: { '<input...>': INPUTS },
    flags: [
      databaseFlag,
      (command) =>
        command
          .option('--every <duration>', 'how often URLs are asked; local files are watched all the time', '1h')
          .option('--speed <days-per-second>', 'pace each replay'),
      serveFlags,
      readingFlags,
      downloadFlags,
      kafkaFlags('optional'),
    ],
    examples: ['follow vaccines --every 6h', 'follow incoming/ --serve'],
    load: () => import('./commands/follow.js'),
  },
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
    load: () => import('./commands/history.js'),
  },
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
    load: () => import('./commands/query.js'),
  },
  {
    name: 'export',
    summary: 'write every table as a CSV file',
    arguments: { '<dir>': 'the folder to write to' },
    flags: [databaseFlag, asOfFlag],
    examples: ['export results/', 'export first/ --as-of 1'],
    load: () => import('./commands/export.js'),
  },
  {
    name: 'status',
    summary: 'show the sources, their editions and their data issues',
    flags: [databaseFlag],
    examples: ['status'],
    load: () => import('./commands/status.js'),
  },
  {
    name: 'forget',
    summary: 'remove a source and all its editions',
    arguments: { '<source>': 'its name, as status shows it' },
    flags: [databaseFlag, (command) => command.option('-y, --yes', 'do not ask first')],
    examples: ['forget jhu'],
    load: () => import('./commands/forget.js'),
  },
  {
    name: 'serve',
    summary: 'show the database as charts, in a browser',
    flags: [databaseFlag, listenFlags],
    examples: ['serve', 'serve --db demo.db --port 8081'],
    load: () => import('./commands/serve.js'),
  },
  {
    name: 'produce',
    summary: 'Kafka role: send inputs to the events topic',
    arguments: { '<input...>': `${INPUTS}; - is standard input` },
    flags: [
      (command) => command.option('--every <duration>', 'keep following the inputs, asking URLs this often'),
      replayFlags,
      readingFlags,
      downloadFlags,
      kafkaFlags('required'),
    ],
    examples: ['produce vaccines --every 1h --brokers localhost:9092'],
    load: () => import('./commands/produce.js'),
  },
  {
    name: 'process',
    summary: 'Kafka role: turn events into results; run any number',
    flags: [kafkaFlags('required')],
    examples: ['process --brokers localhost:9092'],
    load: () => import('./commands/process.js'),
  },
  {
    name: 'sink',
    summary: 'Kafka role: store results in the database; run one',
    flags: [databaseFlag, kafkaFlags('required')],
    examples: ['sink --brokers localhost:9092'],
    load: () => import('./commands/sink.js'),
  },
];

const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  epistream ${example}`).join('\n')}`;

/** The command line. `onExit` gets the exit code of the command that ran. */
export function buildProgram(onExit: (code: number) => void): Command {
  const program = new Command('epistream')
    .description('Replay public epidemic data through streaming windows into SQLite, follow its updates, and query it.')
    .version(manifest.version)
    .addHelpText('after', examplesText(['demo', 'replay ecdc', 'query top_increase', 'serve', 'help replay']))
    .exitOverride();
  for (const spec of COMMANDS) {
    const command = program
      .command(spec.name)
      .description(spec.summary)
      .addHelpText('after', examplesText(spec.examples));
    for (const [name, description] of Object.entries(spec.arguments ?? {})) command.argument(name, description);
    for (const add of spec.flags) add(command);
    command.action(async (...args: unknown[]) => onExit(await (await spec.load()).run(...(args as never[]))));
  }
  return program;
}
