import { Option } from 'commander';
import { COMPRESSIONS, DEFAULT_COMPRESSION } from '../../log/kafka/settings.js';
import type { Flags } from './flags.js';

export const DEFAULT_PARTITIONS = 6;
const EVENT_WRITERS = ['replay', 'follow', 'produce'];

function fromEnvironment(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`EPISTREAM_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export const brokersFlag = (): Option => new Option('--brokers <list>', 'HOST:PORT, separated by commas');

/** How to reach a cluster, and how to write to it. */
export const clusterFlags: Flags = (command) =>
  command
    .option('--replication-factor <number>', 'of new topics (default: 3, or with fewer brokers their default)')
    .option('--compression <codec>', `of what is written: ${COMPRESSIONS.join(', ')} (default: ${DEFAULT_COMPRESSION})`)
    .option('--tls', 'connect over TLS (env: EPISTREAM_TLS=true)')
    .addOption(fromEnvironment('--tls-ca <file>', 'the authority to trust; implies --tls'))
    .addOption(fromEnvironment('--tls-cert <file>', 'a client certificate'))
    .addOption(fromEnvironment('--tls-key <file>', 'its key'))
    .addOption(fromEnvironment('--sasl-mechanism <name>', 'plain, scram-sha-256 or scram-sha-512'))
    .addOption(fromEnvironment('--sasl-username <name>', 'the SASL user'))
    .addOption(fromEnvironment('--sasl-password <password>', 'better given in the environment'));

/** For a command that uses the topics of events and results. */
export function kafkaFlags(need: 'required' | 'optional'): Flags {
  const prefix = need === 'required' ? '"epistream"' : 'unique to the database';
  return (command) => {
    command
      .optionsGroup('Kafka:')
      .addOption(brokersFlag().makeOptionMandatory(need === 'required'))
      .option('--topic-prefix <prefix>', `names the topics PREFIX.events and PREFIX.results (default: ${prefix})`)
      .option('--partitions <number>', `of a new events topic (default: ${DEFAULT_PARTITIONS})`);
    if (EVENT_WRITERS.includes(command.name()))
      command.option('--packed', 'send many rows in each record, which is much faster for large inputs');
    return clusterFlags(command);
  };
}
