import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { select } from '../support/database.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';
import { releasedPath } from '../support/release.js';

describe.runIf(hasKafka)('event records as release 0.1 wrote them', () => {
  it('still load', async () => {
    const kafka = await deployment({ partitions: 2 });
    const records = readFileSync(releasedPath('events.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
    await kafka.send(
      kafka.events,
      records.map(({ kind, ...record }) => ({ ...record, headers: kind && { 'epistream-kind': kind } })),
    );
    kafka.processor();
    kafka.sink();
    await kafka.finished(3);
    await kafka.stop();

    const rows = (sql) => select(kafka.db, sql).map(Object.values);
    expect(rows("SELECT value, average FROM moving_average WHERE place = 'Brae' ORDER BY date")).toEqual([
      [1.5, 1.5],
      [3, 2.25],
      [9, 4.5],
    ]);
    expect(rows("SELECT mean FROM continent_week WHERE continent = 'North' ORDER BY week")).toEqual([[5], [-1]]);
    expect(rows('SELECT kind, line FROM data_issue ORDER BY kind')).toEqual([
      ['missing_days', 4],
      ['negative', 4],
    ]);
    expect(rows('SELECT cases, tests, deaths, mean_intensive_care FROM italy_monthly')).toEqual([[12, 39, 3, 4]]);
    // Its producer lacked today's corrections, so the same file must not pass for unchanged when it is read again.
    const sent = records.filter(({ kind }) => kind === 'begin').map(({ value }) => JSON.parse(value).fingerprint);
    expect(rows('SELECT fingerprint FROM _edition').filter(([stored]) => sent.includes(stored))).toEqual([]);
    expect(rows('SELECT positives_per_100k FROM region_latest ORDER BY region')).toEqual([[180], [750]]);
  });
});
