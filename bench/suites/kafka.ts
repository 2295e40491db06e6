import { Broker } from '../../scripts/kafka/broker.js';
import { editionBytes } from '../kafka/edition-bytes.js';
import { packedAtHundred, packedAtThousand, sparkAtHundred } from '../kafka/packed.js';
import { singleRows } from '../kafka/single-rows.js';
import type { Workbench } from '../workbench.js';

/** The way through Kafka in both forms of record, with the broker on the same machine. */
export async function kafka(bench: Workbench): Promise<void> {
  const broker = await Broker.create(0);
  try {
    editionBytes(bench, broker);
    singleRows(bench, broker);
    const hundred = await packedAtHundred(bench, broker);
    sparkAtHundred(bench, hundred);
    packedAtThousand(bench, broker, hundred);
  } finally {
    await broker.remove();
  }
}
