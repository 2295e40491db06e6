import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { type HistoryShape, VACCINE_SUMMARY } from './history-shapes.js';
import { type Contender, describe, EPISTREAM, measure } from './measure.js';
import type { Workbench } from './workbench.js';

const FILE = 'data.csv';
const FIRST_COMMIT_SECONDS = Date.UTC(2021, 0, 1) / 1000;
const SECONDS_BETWEEN_COMMITS = 10 * 3600;

/** A bare repository with a commit for each edition. Returns the arguments of `history` for it. */
export function repositoryOf(folder: string, shape: HistoryShape): string[] {
  const args = [folder, FILE, ...shape.flags];
  if (existsSync(folder)) return args;
  const stream = `${folder}.stream`;
  let time = FIRST_COMMIT_SECONDS;
  for (const text of shape.editions()) {
    const commit = `commit refs/heads/main\ncommitter bench <bench@example.invalid> ${time} +0000\ndata 0\n`;
    appendFileSync(stream, `${commit}M 100644 inline ${FILE}\ndata ${Buffer.byteLength(text)}\n${text}\n`);
    time += SECONDS_BETWEEN_COMMITS;
  }
  execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', folder]);
  const input = openSync(stream, 'r');
  execFileSync('git', ['-C', folder, '-c', 'pack.compression=1', 'fast-import', '--quiet'], { stdio: [input, 2, 2] });
  closeSync(input);
  rmSync(stream);
  return args;
}

export function walking(args: readonly string[], db: string, epistream = EPISTREAM): Contender {
  // A real history may have commits that are rightly refused.
  return { command: [...epistream, 'history', ...args, '--db', db], output: db, mayRefuse: true };
}

/** The path of a database of 2,147 editions, which is loaded once for all the suites. */
export function summaryHistory(bench: Workbench): string {
  const db = bench.path('summary.db');
  if (existsSync(db)) return db;
  const loading = measure(walking(repositoryOf(bench.path('summary.git'), VACCINE_SUMMARY), db));
  console.log(`${VACCINE_SUMMARY.description}: loaded in ${describe(loading)}`);
  return db;
}
