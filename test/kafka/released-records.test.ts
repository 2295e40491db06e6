import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { select } from '../support/database.js';
import { write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';
import { releasedPath } from '../support/release.js';

const recordsOf = (release) =>
  readFileSync(releasedPath(release, 'events.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);

/** Returns a function that queries the database that they give. */
async function loadRecords(records, editions) {
  const kafka = await deployment({ partitions: 2 });
  await kafka.send(
    kafka.events,
    records.map(({ kind, ...record }) => ({ ...record, headers: kind && { 'epistream-kind': kind } })),
  );
  kafka.processor();
  kafka.sink();
  await kafka.finished(editions);
  await kafka.stop();
  return (sql) => select(kafka.db, sql).map(Object.values);
}

describe.runIf(hasKafka).concurrent('event records', () => {
  it('of release 0.2 still load', async () => {
    const rows = await loadRecords(recordsOf('0.2'), 2);
    expect(rows('SELECT source, title, unit, cadence, is_level, credit FROM series ORDER BY 1')).toEqual([
      ['flu', 'Influenza', 'cases', 'weekly', 0, 'Made up'],
      ['ili', null, null, 'weekly', 1, null],
    ]);
    const latest =
      "SELECT place, is_total, per_100k FROM incidence JOIN place USING (source, place) WHERE source = 'flu'";
    expect(rows(`${latest} AND date = '2024-01-20' ORDER BY 1`)).toEqual([
      ['Alba', 0, 300],
      ['All', 1, 80],
    ]);
  });

  it('are still written with every field that release 0.2 wrote', async () => {
    const kafka = await deployment({ partitions: 2 });
    const lines = [
      '2024-01-06,Alba,1.5,2000',
      '2024-01-06,All,2,5000',
      '2024-01-13,Alba,3,2000',
      '2024-01-13,All,,5000',
      '2024-01-20,Alba,6,2000',
      '2024-01-20,All,4,5000',
    ];
    const flags =
      '--source flu --date week --place region --value rate --population people --total-place All --cadence weekly --title Influenza --unit cases --published-at 2024-01-25';
    const file = write('cases.csv', `week,region,rate,people\n${lines.join('\n')}\n`);
    await kafka.produce(file, ...flags.split(' '), '--credit', 'Made up');
    const written = (await kafka.records(kafka.events)).sort((left, right) => left.partition - right.partition);
    const varying = {
      edition: expect.any(String),
      origin: expect.any(String),
      sentAt: expect.any(Number),
      issues: [{ kind: expect.any(String), line: expect.any(Number), place: 'All' }],
    };
    const released = recordsOf('0.2').map(({ value, partition, kind, key }) => ({
      partition,
      kind,
      key,
      value: JSON.parse(value, (name, cell) => varying[name] ?? cell),
    }));
    expect(
      written.map(({ partition, headers, key, value }) => ({
        partition,
        kind: headers['epistream-kind']?.toString(),
        key: key?.toString(),
        value: JSON.parse(value),
      })),
    ).toMatchObject(released.filter(({ value }) => value.source === 'flu'));
  });

  it('of release 0.1 still load', async () => {
    const records = recordsOf('0.1');
    const rows = await loadRecords(records, 3);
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
