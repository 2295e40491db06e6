import kafkajs, { type Admin, type Kafka, type SASLOptions } from 'kafkajs';
import { Failure, messageOf } from '../../core/failure.js';
import { pause } from '../../core/pause.js';
import { quietIdleTimer } from './quiet-idle-timer.js';
import type { KafkaSettings } from './settings.js';

const FIRST_CONTACT_MS = 10_000;
const RETRY_EVERY_MS = 1000;
/** New topics and leader elections cause errors that pass within this, and are not worth a word. */
const HICCUP_MS = 2000;
const TOPIC_POLLS = 100;

/** Errors that waiting will not mend. */
const LASTING =
  /AUTHORIZATION_FAILED|SASL|MESSAGE_TOO_LARGE|RECORD_LIST_TOO_LARGE|INVALID_(REPLICATION|PARTITIONS|TOPIC|RECORD)|POLICY/;

export interface ClusterJob {
  notice(text: string): void;
  /** How long to wait for a broker that went away. */
  readonly patienceMs: number;
}

/** kafkajs wraps errors in its retry and aggregate errors. */
function rootOf(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const inner = error.cause ?? (error as { errors?: unknown[] }).errors?.[0];
  return inner ? rootOf(inner) : error;
}

function isLasting(error: unknown): boolean {
  const root = rootOf(error);
  return root instanceof Error && LASTING.test(`${root.name} ${(root as { type?: string }).type}`);
}

/** A Kafka cluster, and the one policy on waiting for it. */
export class Cluster {
  readonly client: Kafka;
  private awaySince: number | undefined;
  private hasSaidSo = false;

  private constructor(
    private readonly settings: KafkaSettings,
    readonly job: ClusterJob,
  ) {
    quietIdleTimer();
    this.client = new kafkajs.Kafka({
      clientId: 'epistream',
      brokers: [...settings.brokers],
      ssl: settings.tls,
      // A copy, since kafkajs writes into it.
      sasl: settings.sasl && ({ ...settings.sasl } as SASLOptions),
      connectionTimeout: 3000,
      retry: { retries: 4, initialRetryTime: 100, maxRetryTime: 1000 },
      logLevel: kafkajs.logLevel.NOTHING,
    });
  }

  /** Fails soon if the cluster cannot be reached: at the start, that is most likely a mistake in the address. */
  static async connect(settings: KafkaSettings, job: ClusterJob): Promise<Cluster> {
    const cluster = new Cluster(settings, job);
    const answered = new AbortController();
    const deadline = pause(FIRST_CONTACT_MS, answered.signal).then(() => {
      throw new Error(`no answer in ${FIRST_CONTACT_MS / 1000} s`);
    });
    try {
      await Promise.race([cluster.withAdmin((admin) => admin.describeCluster()), deadline]);
      return cluster;
    } catch (error) {
      const cause = cluster.describe(error);
      const hint = /closed connection|no answer|before secure/i.test(cause)
        ? '. Do --tls and --sasl-* match the listener?'
        : '';
      throw new Failure(`cannot connect to Kafka at ${settings.brokers.join(',')}: ${cause}${hint}`);
    } finally {
      answered.abort();
    }
  }

  async withAdmin<Value>(work: (admin: Admin) => Promise<Value>): Promise<Value> {
    const admin = this.client.admin();
    try {
      await admin.connect();
      return await work(admin);
    } finally {
      await admin.disconnect();
    }
  }

  /** Creates a topic unless it exists, and returns how many partitions it has. */
  ensureTopic(topic: string, { isPartitioned }: { readonly isPartitioned: boolean }): Promise<number> {
    const partitions = isPartitioned ? this.settings.partitions : 1;
    return this.withAdmin(async (admin) => {
      if (!(await admin.listTopics()).includes(topic)) {
        const replicationFactor = this.settings.replicationFactor ?? -1;
        await admin.createTopics({
          topics: [{ topic, numPartitions: partitions, replicationFactor }],
          waitForLeaders: false,
        });
      }
      // Under KRaft a new topic is unknown for a moment, and then has no leaders for another.
      for (let poll = 0; poll < TOPIC_POLLS; poll++) {
        const found = await admin.fetchTopicMetadata({ topics: [topic] }).catch((error: unknown) => {
          if (isLasting(error)) throw error;
        });
        const leaders = found?.topics[0].partitions.map(({ leader }) => leader) ?? [];
        if (leaders.length > 0 && leaders.every((leader) => leader >= 0)) return leaders.length;
        await pause(50);
      }
      throw new Error(`the topic ${topic} has no leader`);
    });
  }

  /** Repeats an attempt until it works or the patience runs out. */
  async persist<Value>(attempt: () => Promise<Value>): Promise<Value> {
    for (;;) {
      try {
        const value = await attempt();
        this.noteContact();
        return value;
      } catch (error) {
        await this.waitAfter(error);
      }
    }
  }

  noteContact(): void {
    if (this.hasSaidSo) this.job.notice('Kafka is back');
    this.hasSaidSo = false;
    this.awaySince = undefined;
  }

  /** Pauses before another try, or throws if there is no point in one. */
  async waitAfter(error: unknown, signal?: AbortSignal): Promise<void> {
    const where = `Kafka at ${this.settings.brokers.join(',')}`;
    if (isLasting(error)) throw new Failure(`${where} refused: ${this.describe(error)}`);
    this.awaySince ??= performance.now();
    const awayMs = performance.now() - this.awaySince;
    if (awayMs > this.job.patienceMs) throw new Failure(`${where} has not come back: ${this.describe(error)}`);
    if (awayMs > HICCUP_MS && !this.hasSaidSo) {
      this.job.notice(`${where} is not available (${this.describe(error)}); waiting for it`);
      this.hasSaidSo = true;
    }
    await pause(this.hasSaidSo ? RETRY_EVERY_MS : RETRY_EVERY_MS / 10, signal);
  }

  private describe(error: unknown): string {
    const message = messageOf(rootOf(error)).split('\n')[0] || 'connection failed';
    const password = this.settings.sasl?.password;
    return password ? message.replaceAll(password, '***') : message;
  }
}
