import { type Command, Option } from 'commander';
import { DEFAULT_DATABASE, DEFAULT_PARTITIONS, DEFAULT_TIMEOUT } from './defaults.js';

/** Adds a group of flags to a command. */
export type Flags = (command: Command) => Command;

export const INPUTS = 'files (plain or .gz), folders, http(s) URLs, or the upstreams ecdc, jhu, italy and vaccines';

export const databaseFlag: Flags = (command) => command.option('--db <file>', 'the SQLite database', DEFAULT_DATABASE);

export const asOfFlag: Flags = (command) =>
  command.option(
    '--as-of <edition-or-time>',
    'as it stood at an edition, or at a time (a bare date means its end, UTC)',
  );

export const replayFlags: Flags = (command) =>
  command
    .option('--speed <days-per-second>', 'pace the replay, to watch the windows close')
    .option('--until <date>', 'load only the rows through that day')
    .option('--published-at <time>', "the edition's publication time, for --as-of");

export const listenFlags: Flags = (command) =>
  command
    .optionsGroup('Dashboard:')
    .option('--port <number>', 'the port to listen on; 0 picks a free one', '8080')
    .option('--host <address>', 'the address to listen on', '127.0.0.1');

export const serveFlags: Flags = (command) =>
  listenFlags(command.optionsGroup('Dashboard:').option('--serve', 'show the charts as they fill in, until stopped'));

export const readingFlags: Flags = (command) =>
  command
    .optionsGroup('Your own CSV:')
    .option('--source <name>', 'a name for it')
    .option('--date <column>', 'the column of dates')
    .option('--value <column>', 'the column of values')
    .option('--place <column>', 'the column of places; without it the file is one series')
    .option('--continent <column>', 'the column that groups the places')
    .option('--cumulative', 'the values are running totals')
    .optionsGroup('Reading:')
    .option('--date-format <format>', 'such as DD/MM/YYYY, when the file cannot tell')
    .option('--decimal <mark>', '"." or ",", when the file cannot tell')
    .option('--encoding <name>', 'for text that is not UTF-8, UTF-16 or Windows-1252')
    .option('--strict', 'refuse a source that has any bad row')
    .option('--accept-shrink', 'load an edition that has lost over 20% of its rows');

export const downloadFlags: Flags = (command) =>
  command
    .optionsGroup('Downloads:')
    .option('--mirror <url>', 'fetch the named upstreams from this scheme and host')
    .option('--timeout <duration>', 'how long a server may stay silent', DEFAULT_TIMEOUT);

export function kafkaFlags(need: 'required' | 'optional'): Flags {
  const prefix = need === 'required' ? '"epistream"' : 'unique to the database';
  const fromEnvironment = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.env(`EPISTREAM_${option.name().toUpperCase().replaceAll('-', '_')}`);
  };
  return (command) =>
    command
      .optionsGroup('Kafka:')
      .addOption(
        new Option('--brokers <list>', 'HOST:PORT, separated by commas').makeOptionMandatory(need === 'required'),
      )
      .option('--topic-prefix <prefix>', `names the topics PREFIX.events and PREFIX.results (default: ${prefix})`)
      .option('--partitions <number>', `of a new events topic (default: ${DEFAULT_PARTITIONS})`)
      .option('--replication-factor <number>', "of new topics (default: the broker's)")
      .option('--tls', 'connect over TLS (env: EPISTREAM_TLS=true)')
      .addOption(fromEnvironment('--tls-ca <file>', 'the authority to trust; implies --tls'))
      .addOption(fromEnvironment('--tls-cert <file>', 'a client certificate'))
      .addOption(fromEnvironment('--tls-key <file>', 'its key'))
      .addOption(fromEnvironment('--sasl-mechanism <name>', 'plain, scram-sha-256 or scram-sha-512'))
      .addOption(fromEnvironment('--sasl-username <name>', 'the SASL user'))
      .addOption(fromEnvironment('--sasl-password <password>', 'better given in the environment'));
}
