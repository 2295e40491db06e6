import { REPLAY_OPTIONS } from '../../producer/options/input-options.js';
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
import { metricsFlags } from '../options/metrics-flags.js';
import type { CommandSpec } from './command-spec.js';
import { notifyFlag, WATCH_SPEC } from './watch-spec.js';

/** The commands that can run unattended. */
export const SERVICE_SPECS: readonly CommandSpec[] = [
  {
    name: 'follow',
    summary: 'replay inputs again whenever they change',
    arguments: { '<input...>': INPUTS },
    flags: [
      databaseFlag,
      (command) =>
        command.option('--every <duration>', 'how often URLs are asked; local files are watched all the time', '1h'),
      flagsOf({ speed: REPLAY_OPTIONS.speed }),
      analysisFlag,
      notifyFlag('post a message to this webhook when places start or stop rising'),
      serveFlags,
      readingFlags,
      downloadFlags,
      kafkaFlags('optional'),
      metricsFlags,
    ],
    examples: ['follow vaccines --every 6h', 'follow incoming/ --serve'],
    load: () => import('../commands/follow.js'),
  },
  WATCH_SPEC,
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
      metricsFlags,
    ],
    examples: ['produce vaccines --every 1h --brokers localhost:9092'],
    load: () => import('../commands/produce.js'),
  },
  {
    name: 'process',
    summary: 'Kafka role: turn events into results; run any number',
    flags: [analysisFlag, kafkaFlags('required'), metricsFlags],
    examples: ['process --brokers localhost:9092'],
    load: () => import('../commands/process.js'),
  },
  {
    name: 'sink',
    summary: 'Kafka role: store results in the database; run one',
    flags: [databaseFlag, analysisFlag, kafkaFlags('required'), metricsFlags],
    examples: ['sink --brokers localhost:9092'],
    load: () => import('../commands/sink.js'),
  },
];
