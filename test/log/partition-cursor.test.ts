import { expect, it } from 'vitest';
import { PartitionCursor } from '../../log/kafka/partition-cursor.js';

it.each([
  ['the record it had handled', 'after 7 1000', [7, 1000], 'seen'],
  ['the record it must read again', 'at 7 1000', [7, 1000], 'next'],
  ['the next record, the handled one having expired', 'after 7 1000', [8, 1001], 'next'],
  ['a later record', 'at 7 1000', [8, 1001], 'lost'],
  ['another record at the same offset', 'after 7 1000', [7, 2000], 'recreated'],
  ['an earlier offset', 'after 7 1000', [0, 2000], 'behind'],
])('on resuming, recognises %s', (_, position, [offset, timestamp], kind) => {
  const cursor = new PartitionCursor(position);
  expect(cursor.seekOffset).toBe('7');
  expect(cursor.advance({ offset: String(offset), timestamp: String(timestamp) }).kind).toBe(kind);
});

it.each([
  ['after 7 1000', 7, true],
  ['after 7 1000', 8, false],
  [8, 7, true],
  [8, 8, false],
])('from %s, takes a partition that ends at %i for a new one: %s', (start, end, isNew) => {
  expect(new PartitionCursor(start).isPast(end)).toBe(isNew);
});
