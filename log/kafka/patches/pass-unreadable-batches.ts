import type { KafkaMessage } from 'kafkajs';
import { messageOf } from '../../../core/failure.js';
import { wrapInternal } from './internals.js';

/** Stands for a whole batch, at its last offset. */
export type FetchedRecord = KafkaMessage & {
  readonly unreadable?: { readonly firstOffset: number; readonly reason: string };
};

type BatchDecoder = (input: { buffer: Buffer; offset: number }) => Promise<{ records: readonly object[] }>;

/** kafkajs spreads a batch into the arguments of a call, and the stack holds few more than this. */
const MAX_RECORDS = 100_000;
/** Where a record batch has these, whatever its compression. */
const AT = { firstOffset: 0, lastOffsetDelta: 23, maxTimestamp: 35 };

/** A batch that kafkajs cannot unpack fails the whole fetch, at every try. This gives the reader a placeholder record for it. */
export function passUnreadableBatches(): void {
  wrapInternal<BatchDecoder>('protocol/recordBatch/v0/decoder.js', (decode) => async (input) => {
    const bytes = input.buffer.subarray(input.offset);
    try {
      const batch = await decode(input);
      if (batch.records.length > MAX_RECORDS) throw new Error(`their batch has over ${MAX_RECORDS} records`);
      return batch;
    } catch (error) {
      // A fetch may end in mid-batch, and the next one gets it whole.
      if (error instanceof Error && error.name === 'KafkaJSPartialMessageError') throw error;
      const firstOffset = Number(bytes.readBigInt64BE(AT.firstOffset));
      const placeholder = {
        offset: String(firstOffset + bytes.readInt32BE(AT.lastOffsetDelta)),
        timestamp: String(bytes.readBigInt64BE(AT.maxTimestamp)),
        batchContext: {},
        unreadable: { firstOffset, reason: messageOf(error) },
      };
      return { records: [placeholder] };
    }
  });
}
