import kafkajs, { type Admin, type Cluster as Connection, type Kafka, type SASLOptions } from 'kafkajs';
import { Failure } from '../../core/failure.js';
import { pause } from '../../core/pause.js';
import { type Access, isPermanent, missingAcl, rootMessage } from './errors.js';
import { patchKafkajs } from './patches/patch-kafkajs.js';
import type { KafkaSettings } from './settings.js';

const FIRST_CONTACT_MS = 10_000;
const RETRY_EVERY_MS = 1000;
/** New topics and leader elections cause errors that last less than this, so the user is not told of those. */
const QUIET_RETRY_MS = 2000;

export interface ClusterJob {
  notice(text: string): void;
  /** How long to wait for a broker that went away. */
  readonly maxOutageMs: number;
}

/** Paces one task's retries. Each task has its own, since reading can work while writing does not. */
export interface Backoff {
  /** Pauses before another try, or throws if there is no point in one. */
  waitAfter(error: unknown, signal?: AbortSignal): Promise<void>;
  reset(): void;
}

/** A Kafka client, with the policy on retries that all readers and writers share. */
export class Cluster {
  readonly client: Kafka;
  /** Those given, and then those that the cluster named, so that it is still found when the given ones are down. */
  private addresses: readonly string[];
  private readonly waiting = new Set<Backoff>();

  private constructor(
    readonly settings: KafkaSettings,
    readonly job: ClusterJob,
  ) {
    patchKafkajs();
    this.addresses = settings.brokers;
    this.client = new kafkajs.Kafka({
      clientId: 'epistream',
      brokers: () => [...this.addresses],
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
      const { brokers } = await Promise.race([cluster.withAdmin((admin) => admin.describeCluster()), deadline]);
      cluster.addresses = [...new Set([...settings.brokers, ...brokers.map(({ host, port }) => `${host}:${port}`)])];
      return cluster;
    } catch (error) {
      const cause = cluster.describe(error);
      const hint = /closed connection|no answer|before secure/i.test(cause)
        ? '. Do --tls and --sasl-* match the listener?'
        : '';
      throw new Failure(`cannot connect to ${cluster.name}: ${cause}${hint}`);
    } finally {
      answered.abort();
    }
  }

  /** Whether some task has been retrying for longer than `QUIET_RETRY_MS`. */
  get isUnavailable(): boolean {
    return this.waiting.size > 0;
  }

  withAdmin<Value>(work: (admin: Admin) => Promise<Value>): Promise<Value> {
    return whileConnected(this.client.admin(), work);
  }

  /** For requests that kafkajs has no method for. It hands its low-level client only to a partition assigner. */
  withConnection<Value>(work: (connection: Connection) => Promise<Value>): Promise<Value> {
    return new Promise((resolve) => {
      const assigner: typeof kafkajs.PartitionAssigners.roundRobin = (context) => {
        resolve(whileConnected(context.cluster, work));
        return kafkajs.PartitionAssigners.roundRobin(context);
      };
      this.client.consumer({ groupId: 'never joined', allowAutoTopicCreation: false, partitionAssigners: [assigner] });
    });
  }

  /** Repeats an attempt until it works, fails permanently, or has failed for `maxOutageMs`. */
  async retry<Value>(access: Access, attempt: () => Promise<Value>): Promise<Value> {
    const backoff = this.backoff(access);
    for (;;) {
      try {
        const value = await attempt();
        backoff.reset();
        return value;
      } catch (error) {
        await backoff.waitAfter(error);
      }
    }
  }

  backoff(access: Access): Backoff {
    const { notice, maxOutageMs } = this.job;
    let failingSince: number | undefined;
    const backoff: Backoff = {
      waitAfter: async (error, signal) => {
        if (isPermanent(error)) throw this.refusal(error, access);
        failingSince ??= performance.now();
        const failingMs = performance.now() - failingSince;
        if (failingMs > maxOutageMs) throw new Failure(`${this.name} has not come back: ${this.describe(error)}`);
        if (failingMs > QUIET_RETRY_MS) {
          if (!this.isUnavailable) notice(`${this.name} is not available (${this.describe(error)}); waiting for it`);
          this.waiting.add(backoff);
        }
        // A new connection starts with the first address, which may be the broker that hangs.
        this.addresses = [...this.addresses.slice(1), this.addresses[0]];
        await pause(failingMs > QUIET_RETRY_MS ? RETRY_EVERY_MS : RETRY_EVERY_MS / 10, signal);
      },
      reset: () => {
        failingSince = undefined;
        if (this.waiting.delete(backoff) && !this.isUnavailable) notice('Kafka is back');
      },
    };
    return backoff;
  }

  /** A permanent error, in words for the user. */
  refusal(error: unknown, access: Access): Failure {
    if (error instanceof Failure) return error;
    const lacked = missingAcl(error, access);
    const cause = lacked ? `this client lacks the ACL ${lacked}` : `${this.describe(error)} (topic ${access.topic})`;
    return new Failure(`${this.name} refused: ${cause}`);
  }

  private get name(): string {
    return `Kafka at ${this.settings.brokers.join(',')}`;
  }

  private describe(error: unknown): string {
    const password = this.settings.sasl?.password;
    return password ? rootMessage(error).replaceAll(password, '***') : rootMessage(error);
  }
}

async function whileConnected<Client extends Admin | Connection, Value>(
  client: Client,
  work: (client: Client) => Promise<Value>,
): Promise<Value> {
  try {
    await client.connect();
    return await work(client);
  } finally {
    await client.disconnect();
  }
}
