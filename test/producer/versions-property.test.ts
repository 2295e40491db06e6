import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { ownCsv } from '../support/files.js';
import { editionsIn, read } from '../support/reading.js';

const START = dayOf('2021-01-04');
const RUNS = { numRuns: 40, seed: 23 };
const BASE = { source: 's', date: 'day', place: 'county', cadence: 'daily', acceptShrink: true };

const entry = fc.record({
  day: fc.nat(9),
  place: fc.constantFrom('A', 'B', 'C'),
  delay: fc.nat(4),
  value: fc.oneof(
    { arbitrary: fc.integer({ min: -2, max: 50 }), weight: 5 },
    { arbitrary: fc.constant('NA'), weight: 1 },
  ),
});
/** The first row keeps every version from being empty. */
const entries = fc
  .array(entry, { maxLength: 40, size: 'max' })
  .map((some) =>
    [{ day: 0, place: 'Z', delay: 0, value: 1 }, ...some].map((one) => ({ ...one, at: one.day + one.delay })),
  );

const timesOf = (all) => [...new Set(all.map(({ at }) => at))].sort((one, other) => one - other);
const rowOf = ({ day, place, value }) => [dateOf(START + day), place, value];
const withTimes = (all) =>
  ownCsv(
    all.map((one) => [...rowOf(one), dateOf(START + one.at)]),
    ['day', 'county', 'cases', 'at'],
  );

/** Of each place and date, the rows of the latest version up to a time. */
function latestBy(all, time) {
  const known = all.filter(({ at }) => at <= time);
  return known.filter(
    (one) => !known.some(({ day, place, at }) => day === one.day && place === one.place && at > one.at),
  );
}

async function expectAsSeparateFiles(editions, times, fileAt, options) {
  expect(editions.map(({ header }) => header.publishedAt)).toEqual(
    times.map((time) => `${dateOf(START + time)}T00:00:00Z`),
  );
  for (const [index, time] of times.entries()) {
    const { rows } = await read(fileAt(time), { ...BASE, ...options });
    expect(editions[index].rows.toSorted()).toEqual(rows.toSorted());
  }
}

const ways = fc.constantFrom({ sum: true }, { keepLast: true }, { sum: true, fillZeros: true });

it('a column of versions equals its editions as separate files', async () => {
  const property = fc.asyncProperty(entries, ways, async (all, way) => {
    const options = { value: 'cases', ...way };
    const editions = await editionsIn(withTimes(all), { ...BASE, ...options, editionColumn: 'at' });
    await expectAsSeparateFiles(editions, timesOf(all), (time) => ownCsv(latestBy(all, time).map(rowOf)), options);
  });
  await fc.assert(property, RUNS);
});

it('dated files equal their editions as separate files', async () => {
  const property = fc.asyncProperty(entries, ways, async (all, way) => {
    const [options, fileAt] = [{ value: 'cases', ...way }, (time) => ownCsv(latestBy(all, time).map(rowOf))];
    const files = Object.fromEntries(timesOf(all).map((time) => [`cases_${dateOf(START + time)}.csv`, fileAt(time)]));
    await expectAsSeparateFiles(
      await editionsIn(files, { ...BASE, ...options, editionPerFile: true }),
      timesOf(all),
      fileAt,
      options,
    );
  });
  await fc.assert(property, RUNS);
});

it('report dates equal their editions as separate files', async () => {
  const property = fc.asyncProperty(entries, fc.boolean(), async (all, count) => {
    const options = { ...BASE, reportDate: 'at', ...(count ? { count } : { value: 'cases', sum: true }) };
    const fileAt = (time) => {
      const known = all.filter(({ at }) => at <= time);
      // A row of 0 carries the filled zeros through the day of the report.
      return ownCsv(
        (count ? [...known.map((one) => ({ ...one, value: 1 })), { day: time, place: 'Z', value: 0 }] : known).map(
          rowOf,
        ),
      );
    };
    await expectAsSeparateFiles(await editionsIn(withTimes(all), options), timesOf(all), fileAt, {
      value: 'cases',
      sum: true,
      fillZeros: count,
    });
  });
  await fc.assert(property, RUNS);
});
