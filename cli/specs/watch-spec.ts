import { Option } from 'commander';
import { asItIs, text, texts, toggle } from '../../core/option.js';
import { databaseFlag, type Flags, flagsOf } from '../options/flags.js';
import { brokersFlag, clusterFlags, DEFAULT_PARTITIONS } from '../options/kafka-flags.js';
import { metricsFlags } from '../options/metrics-flags.js';
import type { CommandSpec } from './command-spec.js';

export const notifyFlag =
  (description: string): Flags =>
  (command) =>
    command.addOption(new Option('--notify <url>', description).env('EPISTREAM_NOTIFY'));

export const WATCH_SPEC: CommandSpec = {
  name: 'watch',
  summary: "report how a query's result changes from one edition to the next",
  arguments: { '[table-or-sql]': 'a table, or a SELECT; with neither, the places that start and stop rising' },
  flags: [
    databaseFlag,
    flagsOf({
      key: texts('column', "what identifies a row (default: a table's own key, or all of a query's columns)", asItIs),
      since: text(
        'edition-or-time',
        'start at that edition, or the first one published from then on, and not at the latest',
        asItIs,
      ),
      once: toggle('end when it has caught up'),
      state: text('file', 'keep the position there (default with --notify or --topic: beside the database)', asItIs),
      timeout: text('duration', 'how long the query may run (default: 30s)', asItIs),
    }),
    (command) =>
      command.addOption(
        new Option('--format <format>', 'of standard output').choices(['text', 'json']).default('text'),
      ),
    notifyFlag('post each message as JSON to this webhook, such as one of Slack or Mattermost'),
    (command) =>
      clusterFlags(
        command
          .optionsGroup('Kafka:')
          .option('--topic <name>', 'write a record for each changed row to this topic')
          .addOption(brokersFlag())
          .option('--partitions <number>', `of a new topic (default: ${DEFAULT_PARTITIONS})`),
      ),
    metricsFlags,
  ],
  examples: [
    'watch --since 2025-10-01 --once',
    'watch --notify https://chat.example.org/hook',
    `watch "select source, place from rising where place = 'Ohio'"`,
    'watch incidence --brokers localhost:9092 --topic flu.incidence',
  ],
  load: () => import('../commands/watch.js'),
};
