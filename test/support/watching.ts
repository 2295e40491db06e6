import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';
import { watch } from '../../library/index.js';

export const watchOnce = (query, options) => lastValueFrom(watch(query, { ...options, once: true }).pipe(toArray()));

export const sortedJson = (rows) => Array.from(rows, (row) => JSON.stringify(row)).sort();

/** Applies a message to rows by their keys, as a receiver would, and checks that it fits them. */
export function applyMessage(rows, { added, changed, removed }, key) {
  const idOf = (row) => JSON.stringify((key ?? Object.keys(row)).map((name) => row[name]));
  expect(added.length + changed.length + removed.length).toBeGreaterThan(0);
  expect(added.filter((row) => rows.has(idOf(row)))).toEqual([]);
  for (const row of changed) expect(rows.get(idOf(row)) ?? row).not.toEqual(row);
  expect(removed.map((row) => rows.get(idOf(row)))).toEqual(removed);
  for (const row of removed) rows.delete(idOf(row));
  for (const row of [...added, ...changed]) rows.set(idOf(row), row);
}

/** What a running `watch --format json` has printed. */
export const messagesOf = ({ stdout }) => stdout.split('\n').slice(0, -1).map(JSON.parse);
