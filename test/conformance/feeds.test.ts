import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { catalog } from '../../producer/fetching/feeds/catalog.js';
import { succeed } from '../support/cli.js';
import { hasRealData } from '../support/conformance.js';
import { load, select, value } from '../support/database.js';
import { newDb, newFolder } from '../support/files.js';
import { startGitServer } from '../support/git.js';
import { expectFeedToConform, realFeed, startFeedMirror } from '../support/real-feeds.js';

describe.runIf(hasRealData)('the built-in feeds', () => {
  const loads = new Map();
  function loaded(name) {
    if (!loads.has(name))
      loads.set(
        name,
        startFeedMirror().then(({ url }) => load(name, { mirror: url })),
      );
    return loads.get(name);
  }

  /** Each row of `incidence`, with the publisher's own row for that place and date. */
  async function besidePublished(name, path, keyOf) {
    const published = new Map(parse(readFileSync(realFeed(path)), { columns: true }).map((row) => [keyOf(row), row]));
    return select(await loaded(name), 'SELECT * FROM incidence').map((row) => [
      row,
      published.get(`${row.place} ${row.date}`),
    ]);
  }

  it.each(catalog().filter(({ kind }) => kind === 'feed'))(
    '$name conforms',
    async ({ name, title, cadence, publisher }) => {
      const db = await loaded(name);
      expectFeedToConform(db, name);
      expect(select(db, 'SELECT * FROM series')).toMatchObject([{ source: name, title, cadence, credit: publisher }]);
    },
  );

  it("give RKI's own 7-day sums and incidences", async () => {
    const path =
      'robert-koch-institut/COVID-19_7-Tage-Inzidenz_in_Deutschland/main/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv';
    const pairs = await besidePublished('de-covid', path, (row) => `${row.Altersgruppe} ${row.Meldedatum}`);
    expect(pairs).toHaveLength(16_926);
    // RKI rounds to one decimal.
    const agrees = ([ours, theirs]) =>
      ours.week_value === Number(theirs['Faelle_7-Tage']) &&
      Math.abs(ours.per_100k - theirs['Inzidenz_7-Tage']) < 0.050001;
    expect(pairs.filter((pair) => !agrees(pair))).toEqual([]);
  });

  it("give FluSight's own weekly rates", async () => {
    const path = 'cdcepi/FluSight-forecast-hub/main/target-data/target-hospital-admissions.csv';
    const pairs = await besidePublished('us-flu', path, (row) => `${row.location_name} ${row.date}`);
    expect(pairs).toHaveLength(12_154);
    expect(pairs.filter(([ours, theirs]) => !(Math.abs(ours.per_100k - theirs.weekly_rate) < 1e-9))).toEqual([]);
  });

  it('history us-flu loads all but three faulty commits, and a second run fetches nothing old', async () => {
    const [bare, db, env] = [newFolder(), newDb(), { XDG_CACHE_HOME: newFolder() }];
    execFileSync('git', ['clone', '--quiet', '--bare', realFeed('us-flu.bundle'), bare]);
    const server = await startGitServer(bare, '/cdcepi/FluSight-forecast-hub');
    const history = () => succeed(['history', 'us-flu', '--mirror', server.url, '--db', db], { env });

    const { stderr } = await history();
    expect(stderr).toMatch(/115 editions loaded, 3 refused/);
    expect(stderr.split('\n').length).toBeLessThan(15);
    expectFeedToConform(db, 'us-flu');
    expect(server.requests.splice(0).length).toBeLessThanOrEqual(8);

    expect((await history()).stderr).toMatch(/0 editions loaded/);
    expect(server.requests.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(2000);
    expect(await replay('us-flu', { mirror: (await startFeedMirror()).url, db })).toMatchObject([
      { kind: 'unchanged' },
    ]);
    expect(value(db, 'SELECT count(*) FROM edition')).toBe(115);
  });
});
