import { toggle } from '../../core/option.js';
import {
  analysisFlag,
  databaseFlag,
  downloadFlags,
  flagsOf,
  INPUTS,
  readingFlags,
  replayFlags,
} from '../options/flags.js';
import { kafkaFlags } from '../options/kafka-flags.js';
import { serveFlags } from '../options/listen-flags.js';
import type { CommandSpec } from './command-spec.js';

const dryRunFlag = flagsOf({ dryRun: toggle('store nothing, and show how the inputs would be read') });

/** The commands that load inputs once. */
export const REPLAY_SPECS: readonly CommandSpec[] = [
  {
    name: 'demo',
    summary: 'replay synthetic sample files into a new demo.db',
    flags: [(command) => command.option('--db <file>', 'the SQLite database', 'demo.db'), serveFlags],
    examples: ['demo', 'demo --serve'],
    load: () => import('../commands/demo.js'),
  },
  {
    name: 'replay',
    summary: 'load inputs into the database, in date order',
    arguments: { '<input...>': `${INPUTS}; - is standard input` },
    flags: [
      databaseFlag,
      dryRunFlag,
      replayFlags,
      analysisFlag,
      serveFlags,
      readingFlags,
      downloadFlags,
      kafkaFlags('optional'),
    ],
    examples: [
      'replay ecdc jhu italy vaccines',
      'replay casedistribution.csv --speed 30 --serve',
      'replay flu.csv --dry-run',
      'replay flu.csv --source flu --date day --place county --value cases',
    ],
    load: () => import('../commands/replay.js'),
  },
];
