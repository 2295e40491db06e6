import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import Sqlite from 'better-sqlite3';
import { csvText } from '../cli/demo/curves.js';
import { seededRandom } from '../cli/demo/random.js';
import { dateOf, dayOf } from '../core/calendar.js';
import { pause } from '../core/pause.js';

// An accelerated soak of `follow`, for Linux: npm run build && npx tsx bench/soak-follow.ts [EDITIONS]

const EDITIONS = Number(process.argv[2] ?? 1000);
const PLACES = 10;
const DAYS = 60;
const MISHAP_SHARE = 0.25;
const CLEAN_EVERY = 20;
const PATIENCE_MS = 60_000;
const FIRST_DAY = dayOf('2020-01-01');

/** Each edition gains a day, drops one and revises the last five, so that all cost the same. */
function rowsOf(edition: number): Array<[place: string, date: string, value: number]> {
  return Array.from({ length: PLACES * DAYS }, (_, row) => {
    const [place, age] = [Math.floor(row / DAYS), DAYS - 1 - (row % DAYS)];
    const day = edition + DAYS - age;
    return [`Place ${place}`, dateOf(FIRST_DAY + day), ((day * 37 + place * 101) % 400) + 10 * Math.min(age, 5)];
  });
}

/** What `moving_average` must hold, in thousandths, computed here from the rows alone. */
function expectedOf(edition: number): unknown[][] {
  const rows = rowsOf(edition);
  return rows.map((row, at) => {
    const week = rows.slice(at - Math.min(6, at % DAYS), at + 1);
    return [...row, Math.round((1000 * week.reduce((sum, [, , value]) => sum + value, 0)) / week.length)];
  });
}

const bodyOf = (edition: number): string => csvText([['place', 'date', 'value'], ...rowsOf(edition)]);
const headersOf = (edition: number): Record<string, string> => ({
  etag: `"${edition}"`,
  'last-modified': new Date(Date.UTC(2020, 0, 1, edition)).toUTCString(),
});

const MISHAPS: Array<(response: ServerResponse, edition: number) => unknown> = [
  (response) => response.writeHead(500).end(),
  (response) => response.writeHead(429).end(),
  (response) => response.writeHead(202).end(),
  (response) => response.writeHead(404).end(),
  (response) => response.writeHead(302, { location: '/data.csv' }).end(),
  (response) => response.end('<!DOCTYPE html>\n<html>Maintenance</html>\n'),
  (response) => response.destroy(),
  (response) => response.writeHead(200).write('place,'),
  (response, edition) => response.write(bodyOf(edition).slice(0, -500), () => response.destroy()),
  (response, edition) => response.end(`${bodyOf(edition).split('\n', 300).join('\n')}\n`),
  (response, edition) =>
    response.writeHead(200, headersOf(Math.max(1, edition - 2))).end(bodyOf(Math.max(1, edition - 2))),
];

const random = seededRandom(1);
const counts = { requests: 0, mishaps: 0, cleanings: 0 };
let published = 1;
const server = createServer((request, response) => {
  counts.requests++;
  // A first edition has none before it to be judged by.
  if (published > 1 && random() < MISHAP_SHARE) {
    counts.mishaps++;
    MISHAPS[Math.floor(random() * MISHAPS.length)](response, published);
  } else if (request.headers['if-none-match'] === headersOf(published).etag) response.writeHead(304).end();
  else response.writeHead(200, headersOf(published)).end(bodyOf(published));
});
await once(server.listen(0, '127.0.0.1'), 'listening');

const folder = mkdtempSync(join(tmpdir(), 'epistream-soak-'));
const [db, TMPDIR] = [join(folder, 'soak.db'), join(folder, 'tmp')];
mkdirSync(TMPDIR);
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/data.csv`;
const flags = '--source soak --date date --place place --value value --every 10ms --timeout 1s'.split(' ');
const follower = spawn(process.execPath, ['dist/cli/main.js', 'follow', url, ...flags, '--db', db], {
  env: { ...process.env, TMPDIR },
});
let log = '';
follower.stderr.setEncoding('utf8').on('data', (text: string) => {
  log = (log + text).slice(-4000);
});

async function loaded(edition: number): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!log.includes(`edition ${edition} loaded`)) {
    if (performance.now() > deadline || follower.exitCode !== null) throw new Error(`no edition ${edition}:\n${log}`);
    await pause(5);
  }
}

function check(edition: number): void {
  const reader = new Sqlite(db, { readonly: true });
  const found = reader
    .prepare('SELECT place, date, value, round(average * 1000) FROM moving_average ORDER BY 1, 2')
    .raw()
    .all();
  const editions = reader.prepare('SELECT count(*) FROM edition').pluck().get();
  reader.close();
  if (editions !== edition || !isDeepStrictEqual(found, expectedOf(edition)))
    throw new Error(`edition ${edition} is wrong:\n${log}`);
}

function usage(): number[] {
  const resident = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${follower.pid}/status`, 'utf8'))?.[1];
  const wal = statSync(`${db}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  return [Number(resident) / 1024, readdirSync(`/proc/${follower.pid}/fd`).length, wal / 1024].map(Math.round);
}

try {
  console.log('editions\tmost MB resident\tmost open files\tmost kB of WAL');
  let peaks = [0, 0, 0];
  for (let edition = 1; edition <= EDITIONS; edition++) {
    published = edition;
    if (edition % CLEAN_EVERY === 0) {
      await pause(random() * 60);
      // It may leave a folder in which the follower has just written, as a real cleaner would.
      spawnSync('find', [TMPDIR, '-mindepth', '1', '-delete']);
      counts.cleanings++;
    }
    await loaded(edition);
    check(edition);
    peaks = usage().map((now, at) => Math.max(now, peaks[at]));
    if (edition % Math.ceil(EDITIONS / 10) !== 0) continue;
    console.log([edition, ...peaks].join('\t'));
    peaks = [0, 0, 0];
  }
  console.log(`Every edition was right, through ${JSON.stringify(counts)}`);
} finally {
  if (follower.kill()) await once(follower, 'close');
  server.close().closeAllConnections();
  rmSync(folder, { recursive: true, force: true });
}
