import kafkajs, { type Admin, type PartitionMetadata } from 'kafkajs';
import { pause } from '../../core/pause.js';
import { counted } from '../../core/wording.js';
import type { Partitioning } from '../log.js';
import type { Cluster } from './cluster.js';
import { isPermanent, typeOf } from './errors.js';

const SAFE_REPLICAS = 3;
const BROKERS_DEFAULT = -1;
const POLLS = 100;

/** The offsets of one partition. */
export interface PartitionOffsets {
  readonly partition: number;
  /** Of its oldest record. */
  readonly low: number;
  /** That its next record will get. */
  readonly high: number;
  /** Where the group that was asked about stands, if anywhere. */
  readonly committed?: number;
}

/** One of our topics: its creation, its settings and its offsets. */
export class Topic {
  private wantsInspection: boolean;

  constructor(
    readonly cluster: Cluster,
    readonly name: string,
    private readonly options: {
      readonly partitions: number;
      readonly warnsOfSettings: boolean;
      readonly isCompacted?: boolean;
    },
  ) {
    this.wantsInspection = options.warnsOfSettings;
  }

  /** Creates it unless it exists, and returns how many partitions it has. */
  ensure(): Promise<number> {
    return this.cluster.withAdmin(async (admin) => {
      let partitions = await this.partitions(admin);
      if (!partitions) await this.create(admin);
      // Under KRaft a new topic is unknown for a moment.
      for (let poll = 0; !partitions && poll < POLLS; poll++) {
        await pause(50);
        partitions = await this.partitions(admin);
      }
      if (!partitions) throw new Error(`the topic ${this.name} has not appeared`);
      if (this.wantsInspection) await this.inspect(admin, partitions);
      this.wantsInspection = false;
      return partitions.length;
    });
  }

  /** Waits until the topic is there. */
  async partitioning(): Promise<Partitioning> {
    const { cluster, name: topic } = this;
    const partitions = await cluster.retry({ topic, right: 'WRITE' }, () => this.ensure());
    // The same hash as Java's clients use, so that they can find a key's partition too.
    const partitioner = kafkajs.Partitioners.DefaultPartitioner();
    const partitionMetadata = Array.from(
      { length: partitions },
      (_, partitionId) => ({ partitionId }) as PartitionMetadata,
    );
    const partitionOf = (key: string): number =>
      partitioner({ topic, partitionMetadata, message: { key, value: null } });
    return { partitions, partitionOf };
  }

  fetchOffsets(groupId?: string): Promise<PartitionOffsets[]> {
    return this.cluster.withAdmin(async (admin) => {
      const offsets = await admin.fetchTopicOffsets(this.name);
      const [group] = groupId ? await admin.fetchOffsets({ groupId, topics: [this.name] }) : [];
      return offsets.map(({ partition, low, high }) => {
        const committed = Number(group?.partitions.find((one) => one.partition === partition)?.offset);
        return { partition, low: Number(low), high: Number(high), committed: committed >= 0 ? committed : undefined };
      });
    });
  }

  private async partitions(admin: Admin): Promise<PartitionMetadata[] | undefined> {
    try {
      return (await admin.fetchTopicMetadata({ topics: [this.name] })).topics[0].partitions;
    } catch (error) {
      if (typeOf(error) === 'UNKNOWN_TOPIC_OR_PARTITION') return undefined;
      throw error;
    }
  }

  private async create(admin: Admin): Promise<void> {
    const wanted = this.cluster.settings.replicationFactor;
    const configEntries = this.options.isCompacted ? [{ name: 'cleanup.policy', value: 'compact' }] : [];
    const createWith = (replicationFactor: number): Promise<boolean> =>
      admin.createTopics({
        topics: [{ topic: this.name, numPartitions: this.options.partitions, replicationFactor, configEntries }],
        waitForLeaders: false,
      });
    try {
      // Trying is surer than counting the brokers, which would miss one that is restarting.
      await createWith(wanted ?? SAFE_REPLICAS).catch((error: unknown) => {
        if (wanted || !/INVALID_REPLICATION_FACTOR|POLICY/.test(typeOf(error))) throw error;
        return createWith(BROKERS_DEFAULT);
      });
    } catch (error) {
      throw isPermanent(error) ? this.cluster.refusal(error, { topic: this.name, right: 'CREATE' }) : error;
    }
  }

  private async inspect(admin: Admin, partitions: readonly PartitionMetadata[]): Promise<void> {
    const { settings, job } = this.cluster;
    const { brokers } = await admin.describeCluster();
    const copies = Math.min(...partitions.map(({ replicas }) => replicas.length));
    if (copies < (settings.replicationFactor ?? Math.min(SAFE_REPLICAS, brokers.length))) {
      const has = `${counted(copies, 'replica')} on a cluster of ${counted(brokers.length, 'broker')}`;
      job.notice(`the topic ${this.name} has only ${has}, so a broker's failure can stop it or lose editions`);
    }
    if ((await this.cleanupPolicy(admin))?.includes('compact')) {
      job.notice(
        `the topic ${this.name} is compacted, so it rejects markers and drops rows; set its cleanup.policy to delete`,
      );
    }
  }

  /** Unknown to a client without DESCRIBE_CONFIGS, which needs that right for nothing else. */
  private async cleanupPolicy(admin: Admin): Promise<string | undefined> {
    const resource = { type: kafkajs.ConfigResourceTypes.TOPIC, name: this.name, configNames: ['cleanup.policy'] };
    const found = await admin.describeConfigs({ resources: [resource], includeSynonyms: false }).catch(() => undefined);
    return found?.resources[0].configEntries[0]?.configValue;
  }
}
