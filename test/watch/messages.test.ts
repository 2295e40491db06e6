import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { query } from '../../library/index.js';
import { analysisFile } from '../support/analyses.js';
import { load } from '../support/database.js';
import { daily, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';
import { loadEditions } from '../support/late-reports.js';
import { replayEach } from '../support/pipeline.js';
import { applyMessage, sortedJson, watchOnce } from '../support/watching.js';

const fileOf = (byPlace) =>
  write('flu.csv', ownCsv(Object.entries(byPlace).flatMap(([place, values]) => daily(place, '2024-01-01', values))));
const failing = analysisFile({ row: 'now.missing.field' });

it("gives the query's result as of each edition, when its messages are applied in order", async () => {
  const values = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 4 });
  const file = fc.dictionary(fc.constantFrom('A', 'B', 'C'), values, { minKeys: 1 });
  const sql = 'SELECT source, place, sum(value) AS total FROM moving_average GROUP BY 1, 2';
  const watched = fc.constantFrom(
    ['moving_average', undefined, ['source', 'date', 'place']],
    [sql, ['source', 'place']],
    [sql],
  );
  const seen = { changed: 0, removed: 0, silent: 0 };
  await fc.assert(
    fc.asyncProperty(
      fc.array(file, { minLength: 4, maxLength: 4 }),
      fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
      watched,
      async (files, order, [text, given, key = given]) => {
        const db = newDb();
        const [a, b, c, d] = files.map(fileOf);
        // Wherever they fall, one file comes twice and one edition is abandoned.
        const loads = [
          ['flu', a],
          ['flu', b],
          ['flu', a],
          ['rsv', c],
          ['rsv', d],
          ['rsv', d],
          ['flu', c, failing],
        ];
        for (const at of order) {
          const [source, path, analysis] = loads[at];
          await replayEach([path], {
            ...OWN,
            source,
            db,
            analysis,
            title: `Load ${at}`,
            acceptShrink: true,
            kind: analysis && 'abandoned',
          });
        }
        const [messages, rows] = [await watchOnce(text, { db, key: given, since: 1 }), new Map()];
        expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length);
        for (const { id, source, published_at } of await query(
          "SELECT * FROM edition WHERE status = 'done' ORDER BY id",
          { db },
        )) {
          if (messages[0]?.edition === id) {
            const message = messages.shift();
            expect(message).toMatchObject({ source, published_at });
            applyMessage(rows, message, key);
            for (const kind of ['changed', 'removed']) seen[kind] += message[kind].length;
          } else seen.silent++;
          expect(sortedJson(rows.values())).toEqual(sortedJson(await query(text, { db, asOf: id })));
        }
        expect(messages).toEqual([]);
      },
    ),
    { seed: 26, numRuns: 8 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

/** Each source's history is loaded whole, so the numbers are not in the order of publication. */
async function twoHistories() {
  const db = newDb();
  for (const source of ['flu', 'rsv']) {
    for (const day of [1, 2, 3])
      await replayEach([fileOf({ A: [day] })], { ...OWN, source, db, publishedAt: `2024-02-0${day}` });
  }
  return db;
}
const VALUES = ['SELECT source, value FROM moving_average', { key: 'source' }];
const summary = (messages) =>
  messages.map(({ edition, added, changed }) =>
    [edition, ...[...added, ...changed].map((row) => row.source + row.value).sort()].join(' '),
  );

it('starts at the latest edition, a given one or a time, and a kept position wins', async () => {
  const [db, state] = [await twoHistories(), join(newFolder(), 'state')];
  const from = async (options) => summary(await watchOnce(VALUES[0], { ...VALUES[1], db, ...options }));
  expect(await from({})).toEqual(['6 flu3 rsv3']);
  expect(await from({ since: 4 })).toEqual(['4 flu3 rsv1', '5 rsv2', '6 rsv3']);
  expect(await from({ since: '2024-02-03', state })).toEqual(['3 flu3', '6 rsv3']);
  expect(await from({ since: 1, state })).toEqual([]);
  await expect(from({ since: 9 })).rejects.toThrow(/no edition 9/);
  await expect(watchOnce('incidence', { db, state })).rejects.toThrow(/state of another query/);
});

it('misses no edition that finishes after a later one of another source', async () => {
  const [db, state] = [await twoHistories(), join(newFolder(), 'state')];
  const setStatus = (status) => new Sqlite(db).exec(`UPDATE _edition SET status = '${status}' WHERE id = 3`).close();
  const next = async () => summary(await watchOnce(VALUES[0], { ...VALUES[1], db, state, since: 5 }));
  setStatus('loading');
  expect(await next()).toEqual(['5 flu2 rsv2', '6 rsv3']);
  setStatus('done');
  expect(await next()).toEqual(['3 flu3']);
});

it.each([
  [
    'fails',
    "SELECT source, json(iif(source = 'rsv' AND (SELECT broken FROM switch), 'x', value)) AS value FROM moving_average",
    /^as of edition 4: the query failed: malformed JSON$/,
  ],
  [
    'runs away',
    "SELECT source, value FROM moving_average WHERE source = 'flu' OR (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT 1 FROM n, switch WHERE broken) SELECT count(*) FROM n)",
    /^as of edition 4: the query was stopped after 5 s; --timeout/,
  ],
  [
    'repeats a key',
    "SELECT iif(broken, 'one', source) AS source, value FROM moving_average, switch",
    /^as of edition 4: two rows have the key \["one"\]/,
  ],
])('loses no position to a query that %s', async (_, sql, cause) => {
  const [db, state] = [await twoHistories(), join(newFolder(), 'state')];
  const options = { db, state, since: 1, key: 'source', timeout: '5s' };
  new Sqlite(db).exec('CREATE TABLE switch AS SELECT 1 AS broken').close();
  await expect(watchOnce(sql, options)).rejects.toThrow(cause);
  new Sqlite(db).exec('UPDATE switch SET broken = 0').close();
  expect((await watchOnce(sql, options)).map(({ edition }) => edition)).toEqual([4, 5, 6]);
});

it('by default tells of a rise once, through a lull, leading with the total and the largest places', async () => {
  const wave = [100, 100, 100, 100, 100, 150, 220, 220, 330, 330, 330, 200, 120, 70];
  const sizes = { All: 100, '<!channel> @all': 30, B: 20, C: 15, D: 10, E: 9, F: 8, G: 7 };
  const editions = wave
    .slice(4)
    .map((_, edition) =>
      Object.entries(sizes).flatMap(([place, size]) =>
        wave.slice(0, edition + 5).map((value, week) => [dateOf(dayOf('2025-10-04') + 7 * week), place, size * value]),
      ),
    );
  const db = await loadEditions(editions, { totalPlace: 'All', title: 'Influenza', unit: 'admissions' });
  const messages = await watchOnce(undefined, { db, since: 1 });
  expect(messages.map(({ added, changed, removed }) => [added.length, changed.length, removed.length])).toEqual([
    [8, 0, 0],
    [0, 0, 8],
  ]);
  expect(messages[0].added[0]).toEqual({ source: 'flu', place: expect.any(String), since: '2025-11-08' });
  expect(messages.map(({ text }) => text.split('\n'))).toEqual([
    [
      'Influenza (flu), week to 2025-11-08',
      'All: 15,000 admissions a week, rising 31% a week. This rise is new',
      'Started rising in 7 places:',
      '• &lt;!channel&gt; @\u200ball: 4,500, rising 31% a week',
      ...['B: 3,000', 'C: 2,250', 'D: 1,500', 'E: 1,350'].map((start) => `• ${start}, rising 31% a week`),
      'and 2 more',
      'Rising this week in 7 of 7 places',
    ],
    [
      expect.stringContaining('Influenza (flu), week to 2025-12-'),
      expect.stringMatching(/^All: [\d,]+ admissions a week, falling/),
      'No longer rising: All, &lt;!channel&gt; @\u200ball, B and 5 more',
      'Rising this week in 0 of 7 places',
    ],
  ]);
});

it("words any query's changes with their figures, and counts what it leaves out", async () => {
  const many = Object.fromEntries(Array.from('BCDEFGH', (place) => [place, [1]]));
  const db = await load(fileOf({ A: [2.5], 'Z\u001b[2J': [1] }), { ...OWN, unit: 'tests' });
  await load(fileOf({ A: [1234], ...many }), { ...OWN, db, unit: 'tests', publishedAt: '2024-02-01' });
  const [, { text }] = await watchOnce('SELECT source, place, value FROM moving_average ORDER BY place', {
    db,
    since: 1,
    key: 'place',
  });
  expect(text.split('\n')).toEqual([
    'flu, in tests',
    'Edition of 2024-02-01: 7 new, 1 changed, 1 gone',
    '• New: B, value 1',
    '• New: C, value 1',
    '• Changed: A, value 2.5 → 1,234',
    '• Gone: Z [2J, value 1',
    'and 5 more',
  ]);
  const slight = await watchOnce("SELECT 'x' AS name, 19.1 + count(*) / 1000.0 AS pct FROM edition", {
    db,
    since: 1,
    key: 'name',
  });
  expect(slight[1].text).toContain('• Changed: x, pct 19.101 → 19.102');
});
