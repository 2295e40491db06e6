import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { builtInFeedPath, catalog } from '../../producer/fetching/feeds/catalog.js';
import { checkFeed } from '../../producer/fetching/feeds/check-feed.js';
import { FEED_SCHEMA } from '../../producer/fetching/feeds/feed-schema.js';
import { resolveTargets } from '../../producer/fetching/targets.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, load, select } from '../support/database.js';
import { daily, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';
import { cachedObjects, newRepository, startGitServer } from '../support/git.js';
import { startUpstream } from '../support/upstream.js';

const FEEDS = catalog().filter(({ kind }) => kind === 'feed');
const feedFile = (content, folder = newFolder()) => write('mine.feed.json', JSON.stringify(content), folder);
const cases = (days) => ownCsv(daily('A', '2021-01-01', Array(20 + days).fill(5)));
const people = (count) => `county,people\nA,${count}\n`;
const editions = (db) => column(db, "SELECT source || ' ' || rows FROM edition WHERE status = 'done' ORDER BY id");

const ERVISS = '/EU-ECDC/Respiratory_viruses_weekly_data/main/data/ILIARIRates.csv';
const erviss = (weeks) =>
  ownCsv(
    Array.from({ length: weeks }, (_, week) => [
      ['Austria', `2021-W${10 + week}`, 'ILIconsultationrate', 'total', 100 + week],
      ['Austria', `2021-W${10 + week}`, 'ARIconsultationrate', 'total', 900 - week],
    ]).flat(),
    ['countryname', 'yearweek', 'indicator', 'age', 'value'],
  );

describe('the built-in feeds', () => {
  it('fit the schema, which is shipped as it is derived (npx tsx scripts/write-feed-schema.ts)', async () => {
    expect(JSON.parse(readFileSync('feeds/feed.schema.json', 'utf8'))).toEqual(FEED_SCHEMA);
    expect(FEEDS).toHaveLength(9);
    for (const { name } of FEEDS) {
      const { source, inputs, populationFile = [], git } = await checkFeed(readFileSync(builtInFeedPath(name)), name);
      const raw = `${git.repository.replace('github.com', 'raw.githubusercontent.com')}/${git.branch}`;
      // A population file may be another publisher's.
      const files = [inputs, populationFile].flat().filter((url, index) => index === 0 || url.startsWith(raw));
      expect([source, ...files]).toEqual([name, ...git.paths.map((path) => `${raw}/${path}`)]);
    }
  });

  it('are listed with the upstreams, and printed', async () => {
    const [list, file, upstream] = await Promise.all(
      [['feeds'], ['feeds', 'de-flu'], ['feeds', 'jhu']].map((args) => run(args)),
    );
    expect(list.stdout).toMatch(
      /^de-flu +Confirmed influenza.* weekly +Robert Koch[\s\S]*^vaccines .* daily +Commissario/m,
    );
    expect(file.stdout).toBe(readFileSync('feeds/de-flu.feed.json', 'utf8'));
    expect(upstream).toMatchObject({ code: 1, stderr: expect.stringMatching(/jhu has no feed file.*us-flu/) });
  });

  it('share a download, and take from the command only what is not about files', async () => {
    const [mirror, db] = [await startUpstream(), newDb()];
    mirror.files.set(ERVISS, erviss(6));
    const options = { ...OWN, cumulative: true, until: '2021-03-31', horizon: 6, mirror: mirror.url, db };
    await load(['eu-ili', write('a.csv', cases(1)), 'eu-ari'], options);
    expect(mirror.requests).toHaveLength(1);
    expect(editions(db)).toEqual(['flu 20', 'eu-ili 3', 'eu-ari 3']);
    expect(column(db, 'SELECT horizon FROM series')).toEqual([6, 6, 6]);
    expect(column(db, "SELECT value FROM moving_average WHERE date = '2021-03-28' ORDER BY source")).toEqual([
      898, 102,
    ]);
  });

  it("are never sent the user's headers, except on a mirror", async () => {
    const takers = async (mirror) => {
      const targets = await resolveTargets(['us-flu', 'jhu'], {}, { mirror });
      return targets().map(({ getsUserHeaders }) => getsUserHeaders);
    };
    expect([await takers(undefined), await takers(new URL('http://127.0.0.1'))]).toEqual([
      [false, false, false],
      [true, true, true],
    ]);
  });
});

describe('a feed file', () => {
  const described = { ...OWN, inputs: 'data', population: 'people', populationFile: 'data/people.csv' };

  it('finds its files beside itself, on disk or on a server', async () => {
    const [folder, server] = [newFolder(), await startUpstream()];
    for (const [name, text] of Object.entries({
      'a.csv': cases(1),
      'people.csv': people(1000),
      'notes.csv': 'a,b\n1,2\n',
    })) {
      write(`data/${name}`, text, folder);
      server.files.set(`/feeds/data/${name}`, text);
    }
    server.files.set('/feeds/mine.feed.json', JSON.stringify({ ...described, inputs: ['data/a.csv'] }));
    for (const input of [feedFile(described, folder), `${server.url}/feeds/mine.feed.json`]) {
      expect(column(await load(input), 'SELECT DISTINCT per_100k FROM incidence')).toEqual([3500]);
    }
  });

  it('refuses its source while the population file fails', async () => {
    const server = await startUpstream();
    const feed = feedFile({
      ...described,
      inputs: write('a.csv', cases(1)),
      populationFile: `${server.url}/people.csv`,
    });
    expect(await replay(feed, { db: newDb() })).toMatchObject([
      { kind: 'refused', source: 'flu', reason: expect.stringMatching(/people.csv: the server answered 404/) },
    ]);
  });

  it.each([
    [{ plcae: 'a' }, /unknown key "plcae"\. The keys are .*inputs, source, .*place/],
    [
      { git: { repository: '.', paths: 'a', tag: 'b' } },
      /unknown key "git.tag"\. The keys are repository, branch, paths$/,
    ],
    [{ inputs: undefined }, /the key "inputs" is missing: URLs/],
    [{ inputs: [] }, /"inputs" must not be empty$/],
    [{ inputs: [1] }, /"inputs.0" must be a string, not 1$/],
    [{ cumulative: 'yes' }, /"cumulative" must be true or false, not "yes"$/],
    [{ decimal: ';' }, /"decimal" must be "." or ",", not ";"$/],
    [{ dateFormat: 'soon' }, /"dateFormat" must be a format such as/],
    [{ date: undefined }, /your own source needs .*"date"/],
  ])('with %j gets one line', async (change, message) => {
    const feed = feedFile({ ...OWN, inputs: 'a.csv', ...change });
    const { message: said } = await replay(feed, { db: newDb() }).catch((error) => error);
    expect(said).toMatch(message);
    expect(said.split(': ')[0]).toBe(feed);
  });

  it('is told its line if it is not JSON, and cannot describe a source twice', async () => {
    const broken = write('a.feed.json', '{\n  "source": "a",\n}');
    await expect(replay(broken, { db: newDb() })).rejects.toThrow(/a.feed.json, line 3: it is not valid JSON/);
    const twins = [1, 2].map(() => feedFile({ ...OWN, inputs: 'a.csv' }));
    await expect(replay(twins, { db: newDb() })).rejects.toThrow(/both describe the source flu/);
  });
});

it('follows two feeds and a feed file, and keeps the others going while one fails or hangs', async () => {
  const [mirror, folder, db] = [await startUpstream(), newFolder(), newDb()];
  const rki = '/robert-koch-institut/Influenzafaelle_in_Deutschland/main/IfSG_Influenzafaelle.tsv';
  mirror.files.set(ERVISS, erviss(4)).set(rki, (response) => response.writeHead(500).end());
  write('a.csv', cases(1), folder);
  write('people.csv', people(1000), folder);
  const feed = feedFile({ ...OWN, inputs: 'a.csv', population: 'people', populationFile: 'people.csv' }, folder);
  const follower = start([
    'follow',
    'de-flu',
    'eu-ili',
    feed,
    '--mirror',
    mirror.url,
    '--every',
    '100ms',
    '--timeout',
    '1h',
    '--db',
    db,
  ]);
  await follower.says(/de-flu: refused .*answered 500[\s\S]*flu: edition 2 loaded/);

  const waiting = await new Promise((resolve) => mirror.files.set(rki, resolve));
  mirror.files.set(ERVISS, erviss(5));
  write('people.csv', people(2000), folder);
  await follower.says(/edition 4 loaded/);
  expect(select(db, "SELECT population FROM place WHERE source = 'flu'")).toEqual([{ population: 2000 }]);
  const weeks = 'Meldewoche\tRegion\tAltersgruppe\tFallzahl\n2021-W01\tBerlin\t00+\t7\n';
  mirror.files.set(rki, weeks);
  waiting.end(weeks);
  await eventually(() => expect(editions(db).sort()).toEqual(['de-flu 1', 'eu-ili 4', 'eu-ili 5', 'flu 21', 'flu 21']));
  expect((await follower.stop()).code).toBe(0);
});

describe.concurrent("a feed's history", () => {
  const at = (day) => `2021-03-0${day}T06:00:00Z`;

  it('fetches its own files only, then only what is new, and leaves nothing for a replay', async () => {
    const [{ folder, commit }, db, cache] = [newRepository(), newDb(), newFolder()];
    commit(at(1), { 'a.csv': cases(1), 'forecasts/other.csv': 'not ours' });
    commit(at(2), { 'a.csv': 'day,county,cases\n', 'people.csv': people(1000) });
    commit(at(3), { 'a.csv': cases(3) });
    commit(at(4), { 'people.csv': people(2000) });
    const server = await startGitServer(folder, '/hub/data');
    const feed = feedFile({
      ...OWN,
      inputs: 'https://files.example.test/hub/data/main/a.csv',
      population: 'people',
      populationFile: 'https://files.example.test/hub/data/main/people.csv',
      git: { repository: 'https://git.example.test/hub/data', paths: ['a.csv', 'people.csv'] },
    });
    const flags = ['--mirror', server.url, '--header', 'X-Token: secret', '--db', db];
    const history = () => run(['history', feed, ...flags], { env: { XDG_CACHE_HOME: cache } });

    const first = await history();
    expect(first.stderr).toMatch(
      /^\w{7} 2021-03-02.* refused .*\nflu: 3 editions loaded, 1 refused.*\nFor charts.*\n$/,
    );
    expect(first.code).toBe(0);
    const rate = async (edition) =>
      (
        await succeed([
          'query',
          'SELECT max(per_100k) FROM incidence',
          '--as-of',
          edition,
          '--format',
          'csv',
          '--db',
          db,
        ])
      ).stdout;
    expect([await rate('1'), await rate('3')]).toEqual([
      expect.stringMatching(/\n3500\b/),
      expect.stringMatching(/\n1750\b/),
    ]);
    const clone = join(cache, 'epistream', readdirSync(join(cache, 'epistream'))[0]);
    const objects = cachedObjects(clone);
    expect(objects.match(/ blob /g)).toHaveLength(5);
    expect(server.requests.length).toBeLessThanOrEqual(8);
    expect(server.requests[0].headers['x-token']).toBe('secret');
    const cached = readdirSync(clone, { recursive: true }).map((name) => join(clone, name));
    for (const path of cached.filter((one) => statSync(one).isFile()))
      expect(readFileSync(path, 'latin1')).not.toContain('secret');
    expect(await replay(feed, { mirror: server.url, db })).toMatchObject([{ kind: 'unchanged' }]);

    commit(at(5), { 'a.csv': 'day,county,cases\n2021-01-01,A,1\n' });
    expect(await history()).toMatchObject({ code: 1, stderr: expect.stringMatching(/newest commit.*did not load/) });
    expect(cachedObjects(clone).split('\n')).toHaveLength(objects.split('\n').length + 3);
  });

  it('comes through a proxy, and takes no header along a redirect', async () => {
    const [{ folder, commit }, moved] = [newRepository(), await startUpstream()];
    commit(at(1), { 'a.csv': cases(1) });
    const server = await startGitServer(folder, '/data');
    const refs = '/data/info/refs?service=git-upload-pack';
    moved.files.set(refs, (response) => response.writeHead(302, { location: server.url + refs }).end());
    const feed = feedFile({ ...OWN, inputs: 'a.csv', git: { repository: `${moved.url}/data`, paths: 'a.csv' } });
    const history = (env) => run(['history', feed, '--db', newDb()], { env: { XDG_CACHE_HOME: newFolder(), ...env } });
    expect((await history({ EPISTREAM_HEADER: 'X-Token: secret' })).stderr).toMatch(/302/);
    expect(server.requests).toEqual([]);
    expect((await history({ HTTP_PROXY: server.url })).code).toBe(0);
    expect(moved.requests).toHaveLength(1);
  });

  it('comes whole from a server of static files', async () => {
    const [{ folder, git, commit }, server, db] = [newRepository(), await startUpstream(), newDb()];
    for (const day of [1, 2]) commit(at(day), { 'a.csv': cases(day) });
    git(['update-server-info']);
    for (const path of readdirSync(join(folder, '.git'), { recursive: true })) {
      const file = join(folder, '.git', path);
      if (statSync(file).isFile()) server.files.set(`/data/${path}`, readFileSync(file));
    }
    // Only the first few are answered, so that a git which calls itself comes to an end.
    server.files.set('/data/info/refs?service=git-upload-pack', (response) =>
      response.writeHead(server.requests.length > 10 ? 500 : 200).end(server.files.get('/data/info/refs')),
    );
    const feed = feedFile({ ...OWN, inputs: 'a.csv', git: { repository: `${server.url}/data`, paths: 'a.csv' } });
    await succeed(['history', feed, '--db', db], { env: { XDG_CACHE_HOME: newFolder() } });
    expect(editions(db)).toEqual(['flu 21', 'flu 22']);
    expect(server.requests.filter(({ path }) => path.includes('info/refs'))).toHaveLength(2);
  });

  it('leaves out the commits that are older than what was followed meanwhile', async () => {
    const { folder, commit } = newRepository();
    const [db, feed] = [
      newDb(),
      feedFile({ ...OWN, inputs: 'a.csv', git: { repository: '.', paths: 'a.csv' } }, folder),
    ];
    commit(at(1), { 'a.csv': cases(1) });
    await succeed(['history', feed, '--db', db]);
    for (const day of [2, 3]) commit(at(day), { 'a.csv': cases(day) });
    await load(feed, { db, publishedAt: at(4) });
    commit(at(5), { 'a.csv': cases(5) });
    expect((await succeed(['history', feed, '--db', db])).stderr).toContain('commits older than that are left out');
    expect(editions(db)).toEqual(['flu 21', 'flu 23', 'flu 25']);
  });

  it('comes from a clone with --repo, or from the folder that the feed names', async () => {
    const { folder, commit } = newRepository();
    for (const day of [1, 2]) commit(at(day), { 'a.csv': cases(day), 'people.csv': people(day * 1000) });
    const described = { ...OWN, inputs: 'a.csv', population: 'people', populationFile: join(folder, 'people.csv') };
    for (const args of [
      [feedFile({ ...described, git: { repository: 'nowhere', paths: 'a.csv' } }), '--repo', folder],
      [feedFile({ ...described, git: { repository: '.', paths: 'a.csv' } }, folder)],
      [
        folder,
        'a.csv',
        '--source=flu',
        '--date=day',
        '--place=county',
        '--value=cases',
        '--population=people',
        '--population-file=people.csv',
      ],
    ]) {
      const db = newDb();
      await succeed(['history', ...args, '--until', '2021-03-01', '--db', db]);
      expect(column(db, 'SELECT population FROM place')).toEqual([1000]);
    }
  });

  it("reads the feed's branch of --repo, or else what is checked out", async () => {
    const { folder, git, commit } = newRepository();
    commit('2021-03-01T06:00:00Z', { 'a.csv': cases(0) });
    git(['checkout', '-b', 'data']);
    commit('2021-03-02T06:00:00Z', { 'a.csv': cases(1) });
    git(['checkout', 'main']);
    for (const [branch, loaded] of Object.entries({ data: ['flu 20', 'flu 21'], absent: ['flu 20'] })) {
      const [feed, db] = [
        feedFile({ ...OWN, inputs: 'a.csv', git: { repository: 'x', paths: 'a.csv', branch } }),
        newDb(),
      ];
      await succeed(['history', feed, '--repo', folder, '--db', db]);
      expect(editions(db)).toEqual(loaded);
    }
  });

  it.each([
    [2, /takes a feed, or a repository and paths/, '.'],
    [2, /one feed at a time/, 'us-flu', 'de-flu'],
    [2, /--repo goes with a feed/, '.', 'a.csv', '--repo', '.'],
    [1, /has no history\. Add "git"/, feedFile({ ...OWN, inputs: 'a.csv' })],
  ])('exits with %i and says %s', async (code, message, ...args) => {
    const result = await run(['history', ...args, '--mirror', 'http://127.0.0.1:9', '--db', newDb()]);
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
  });
});
