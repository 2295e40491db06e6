import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pause } from '../../core/pause.js';
import { summaryHistory } from '../histories.js';
import { describe, EPISTREAM, measure, usageOf } from '../measure.js';
import type { Workbench } from '../workbench.js';

const EDITIONS = 10;
const IDLE_SECONDS = 20;

/** The CPU time of a process and its children. */
function cpuSeconds(pid: number): number {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + cpuSeconds(Number(child)), usageOf(pid).cpuSeconds);
}

/** The default watch over a long history; then a running watcher's delay behind `follow`, and its cost when idle. */
export async function watch(bench: Workbench): Promise<void> {
  const command = [...EPISTREAM, 'watch', '--since', '1', '--once', '--db', summaryHistory(bench)];
  console.log(
    `the default watch over that history, once: ${describe(measure({ command, output: bench.path('none') }))}`,
  );

  const [db, file] = [bench.path('watched.db'), bench.path('watched.csv')];
  rmSync(db, { force: true });
  const start = (...args: string[]) => spawn(EPISTREAM[0], [EPISTREAM[1], ...args, '--db', db]);
  const publish = (cases: number): void => writeFileSync(file, `day,cases\n2026-01-01,${cases}\n`);
  publish(0);
  const watcher = start('watch', 'moving_average', '--format', 'json');
  const follower = start('follow', file, '--source', 'flu', '--date', 'day', '--value', 'cases');
  try {
    const messages = createInterface(watcher.stdout);
    let [loadedAt, longest] = [0, 0];
    createInterface(follower.stderr).on('line', () => {
      loadedAt = performance.now();
    });
    await once(messages, 'line');
    for (let edition = 1; edition <= EDITIONS; edition++) {
      publish(edition);
      await once(messages, 'line');
      longest = Math.max(longest, performance.now() - loadedAt);
    }
    console.log(`from follow's finishing an edition to its message: at most ${longest.toFixed(0)} ms, of ${EDITIONS}`);
    const before = cpuSeconds(watcher.pid as number);
    await pause(IDLE_SECONDS * 1000);
    console.log(`idle: ${((100 * (cpuSeconds(watcher.pid as number) - before)) / IDLE_SECONDS).toFixed(2)}% of a core`);
  } finally {
    for (const child of [watcher, follower]) child.kill();
  }
}
