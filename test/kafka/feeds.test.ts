import { expect, it } from 'vitest';
import { hasRealData } from '../support/conformance.js';
import { select } from '../support/database.js';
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
