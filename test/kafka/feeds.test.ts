import { expect, it } from 'vitest';
import { eventually } from '../support/cli.js';
import { hasRealData } from '../support/conformance.js';
import { column, select, value } from '../support/database.js';
import { OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';
import { expectFeedToConform, startFeedMirror } from '../support/real-feeds.js';

it.runIf(hasKafka && hasRealData)('a weekly feed conforms through the roles, with its description', async () => {
  const [kafka, mirror] = await Promise.all([deployment(), startFeedMirror()]);
  kafka.processor();
  kafka.sink();
  await kafka.produce('us-covid', '--mirror', mirror.url, '--published-at', '2026-08-19');
  await kafka.finished(1);
  await kafka.stop();
  expectFeedToConform(kafka.db, 'us-covid');
  expect(select(kafka.db, 'SELECT title, unit, cadence, credit FROM series')).toEqual([
    {
      title: 'COVID-19 hospital admissions in the US, by state',
      unit: 'admissions',
      cadence: 'weekly',
      credit: 'CDC COVID-19 Forecast Hub (CC0)',
    },
  ]);
});

it.runIf(hasKafka)('a producer that starts again has no version loaded twice', async () => {
  const kafka = await deployment();
  kafka.processor();
  kafka.sink();
  const produce = (...values) => {
    const rows = values.map((cases, index) => [`2021-03-0${index + 1}`, 'A', cases]);
    return kafka.produce(write('a.csv', ownCsv(rows)), ...OWN_FLAGS, '--edition-column', 'day');
  };
  for (const values of [
    [1, 2, 3],
    [1, 2, 3],
    [9, 2, 3],
    [9, 2, 3, 4],
  ])
    await produce(...values);
  await eventually(() => expect(value(kafka.db, 'SELECT count(*) FROM moving_average')).toBe(4));
  await kafka.stop();
  expect(column(kafka.db, 'SELECT rows FROM edition ORDER BY id')).toEqual([1, 2, 3, 3, 4]);
});
