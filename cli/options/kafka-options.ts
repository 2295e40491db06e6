import { readFileSync } from 'node:fs';
import { causeOf, Failure } from '../../core/failure.js';
import { ifGiven, wholeNumber, wrongValue } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { type KafkaSettings, SASL_MECHANISMS } from '../../log/kafka/settings.js';
import type { KafkaRoute } from '../../pipeline/transport.js';
import { DEFAULT_PARTITIONS } from './kafka-flags.js';

export interface KafkaOptions {
  readonly brokers?: string;
  readonly topicPrefix?: string;
  readonly partitions?: string;
  readonly replicationFactor?: string;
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
export const ONE_SHOT_PATIENCE_MS = 120_000;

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
    tls: wantsTls ? { ca, cert, key } : undefined,
    sasl: saslOf(given),
  };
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
  const mechanism = SASL_MECHANISMS.find((name) => name === (saslMechanism || 'plain').toLowerCase());
  if (!mechanism) throw wrongValue('--sasl-mechanism', saslMechanism, `one of ${SASL_MECHANISMS.join(', ')}`);
  if (!username || !password)
    throw new UsageError('SASL needs --sasl-username, and a password in EPISTREAM_SASL_PASSWORD');
  return { mechanism, username, password };
}

/** For a command that can run with or without Kafka. */
export function kafkaRoute(given: KafkaOptions, patienceMs: number): KafkaRoute | undefined {
  if (given.brokers !== undefined)
    return { settings: kafkaSettings(given), topicPrefix: given.topicPrefix, patienceMs };
  if (given.topicPrefix ?? given.partitions ?? given.replicationFactor) {
    throw new UsageError('--topic-prefix, --partitions and --replication-factor go with --brokers');
  }
  return undefined;
}
