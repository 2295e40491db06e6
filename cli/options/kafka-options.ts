import { readFileSync } from 'node:fs';
import { causeOf, Failure } from '../../core/failure.js';
import { ifGiven, wholeNumber, wrongValue } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { COMPRESSIONS, type KafkaSettings, SASL_MECHANISMS } from '../../log/kafka/settings.js';
import type { KafkaRoute } from '../../pipeline/transport.js';
import { DEFAULT_PARTITIONS } from './kafka-flags.js';

export interface KafkaOptions {
  readonly brokers?: string;
  readonly topicPrefix?: string;
  readonly partitions?: string;
  readonly replicationFactor?: string;
  readonly compression?: string;
  readonly packed?: boolean;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly saslMechanism?: string;
  readonly saslUsername?: string;
  readonly saslPassword?: string;
}

export const ROLE_TOPIC_PREFIX = 'epistream';
/** A command that does one job waits this long for a broker that went away. The others wait for ever. */
export const ONE_SHOT_MAX_OUTAGE_MS = 120_000;

export function kafkaSettings(given: KafkaOptions): KafkaSettings {
  const brokers = (given.brokers ?? '').split(',').map((broker) => broker.trim());
  if (brokers.some((broker) => !/^[\w.-]+:\d{1,5}$/.test(broker))) {
    throw new UsageError('--brokers must be a list of HOST:PORT, such as localhost:9092');
  }
  if (given.topicPrefix !== undefined && !/^[\w.-]{1,200}$/.test(given.topicPrefix)) {
    throw wrongValue('--topic-prefix', given.topicPrefix, 'made of letters, digits, ".", "_" and "-"');
  }
  const [ca, cert, key] = [given.tlsCa, given.tlsCert, given.tlsKey].map((path) => (path ? readPem(path) : undefined));
  const wantsTls = given.tls || /^(1|true|yes)$/i.test(process.env.EPISTREAM_TLS ?? '') || ca || cert;
  return {
    brokers,
    partitions: wholeNumber('--partitions', given.partitions ?? String(DEFAULT_PARTITIONS), 1, 1000),
    replicationFactor: ifGiven(given.replicationFactor, (text) => wholeNumber('--replication-factor', text, 1, 100)),
    compression: ifGiven(given.compression, (text) => oneOf('--compression', text, COMPRESSIONS)),
    isPacked: given.packed,
    tls: wantsTls ? { ca, cert, key } : undefined,
    sasl: saslOf(given),
  };
}

function oneOf<Name extends string>(flag: string, text: string, names: readonly Name[]): Name {
  const chosen = names.find((name) => name === text.toLowerCase());
  if (!chosen) throw wrongValue(flag, text, `one of ${names.join(', ')}`);
  return chosen;
}

function readPem(path: string): string {
  // Given in place of its file's name, a key must not end up in the message below.
  if (path.includes('-----BEGIN')) return path;
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new Failure(`${path}: ${causeOf(error)}`);
  }
}

function saslOf({
  saslMechanism,
  saslUsername: username,
  saslPassword: password,
}: KafkaOptions): KafkaSettings['sasl'] {
  if (!saslMechanism && !username && !password) return undefined;
  const mechanism = oneOf('--sasl-mechanism', saslMechanism || 'plain', SASL_MECHANISMS);
  if (!username || !password)
    throw new UsageError('SASL needs --sasl-username, and a password in EPISTREAM_SASL_PASSWORD');
  return { mechanism, username, password };
}

/** For a command that can run with or without Kafka. */
export function kafkaRoute(given: KafkaOptions, maxOutageMs: number): KafkaRoute | undefined {
  if (given.brokers !== undefined)
    return { settings: kafkaSettings(given), topicPrefix: given.topicPrefix, maxOutageMs };
  if (given.topicPrefix ?? given.partitions ?? given.replicationFactor ?? given.compression) {
    throw new UsageError('--topic-prefix, --partitions, --replication-factor and --compression go with --brokers');
  }
  if (given.packed) throw new UsageError('--packed goes with --brokers');
  return undefined;
}
