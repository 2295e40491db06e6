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
    // A counting sort by partition. Each partition's batch is then a view of its stretch of the sorted rows.
    const starts = new Int32Array(partitions + 1);
    for (let row = 0; row < keys.length; row++) starts[partitionOfKey[keys[row]] + 1]++;
    for (let partition = 0; partition < partitions; partition++) starts[partition + 1] += starts[partition];
    const next = starts.slice();
    const [rows, sortedKeys] = [new Int32Array(keys.length), new Int32Array(keys.length)];
    for (let row = 0; row < keys.length; row++) {
      const to = next[partitionOfKey[keys[row]]]++;
      rows[to] = row;
      sortedKeys[to] = keyInPartition[keys[row]];
    }
    const sortedMeasures = measures.map((numbers) => picked(numbers, rows));
    return dictionaries.map((own, partition) => ({
      dictionary: own,
      keys: sortedKeys.subarray(starts[partition], starts[partition + 1]),
      measures: sortedMeasures.map((numbers) => numbers.subarray(starts[partition], starts[partition + 1])),
    }));
  };
}
