import { expect, it } from 'vitest';
import { PartitionCursor } from '../../log/kafka/partition-cursor.js';

it.each([
  ['the record it had handled', 'after 7 1000', [7, 1000], 'seen'],
  ['the record it must read again', 'at 7 1000', [7, 1000], 'next'],
  ['the next record, the handled one having expired', 'after 7 1000', [8, 1001], 'next'],
  ['a later record', 'at 7 1000', [8, 1001], 'lost'],
  ['another record at the same offset', 'after 7 1000', [7, 2000], 'recreated'],
  ['an earlier offset', 'after 7 1000', [0, 2000], 'recreated'],
])('on resuming, recognises %s', (_, position, [offset, timestamp], kind) => {
  const cursor = new PartitionCursor(position);
  expect(cursor.rejoin()).toBe('7');
  expect(cursor.advance({ offset: String(offset), timestamp: String(timestamp) }).kind).toBe(kind);
});
