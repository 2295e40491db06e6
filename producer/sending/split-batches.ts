import type { RowBatch, RowKey } from '../../core/event.js';
import { picked } from '../../core/typed-arrays.js';
import type { Partitioning } from '../../log/log.js';

/** Splits an edition's batches by partition. Each gets a dictionary of its own keys, so that none is known to two. */
export function splitterOf(
  dictionary: readonly RowKey[],
  { partitions, partitionOf }: Partitioning,
): (batch: RowBatch) => RowBatch[] {
  if (partitions === 1) return (batch) => [batch];
  const dictionaries = Array.from({ length: partitions }, (): RowKey[] => []);
  const partitionOfKey = Int32Array.from(dictionary, ({ place }) => partitionOf(place));
  const keyInPartition = partitionOfKey.map((partition, key) => dictionaries[partition].push(dictionary[key]) - 1);
  return ({ keys, measures }) => {
    const rowsByPartition = dictionaries.map((): number[] => []);
    for (let row = 0; row < keys.length; row++) rowsByPartition[partitionOfKey[keys[row]]].push(row);
    return rowsByPartition.map((rows, partition) => ({
      dictionary: dictionaries[partition],
      keys: picked(keyInPartition, picked(keys, rows)),
      measures: measures.map((numbers) => picked(numbers, rows)),
    }));
  };
}
