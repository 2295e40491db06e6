import { internal, wrapInternal } from './internals.js';

interface Encoder {
  writeArray(items: readonly string[]): Encoder;
  writeBoolean(flag: boolean): Encoder;
}

type MetadataRequest = (asked: { topics: string[]; allowAutoTopicCreation: boolean }) => object;

/**
 * Where kafkajs needs only the list of brokers, it asks about every topic on the cluster, and throws if any partition
 * has no leader. The protocol has a way to ask about none, which is an empty list in place of a null one.
 */
export function askForNamedTopicsOnly(): void {
  const Encoder = internal<new () => Encoder>('protocol/encoder.js');
  wrapInternal<MetadataRequest>('protocol/requests/metadata/v4/request.js', (request) => (asked) => ({
    ...request(asked),
    encode: async () => new Encoder().writeArray(asked.topics).writeBoolean(asked.allowAutoTopicCreation),
  }));
}
