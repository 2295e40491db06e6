import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Contender {
  readonly command: readonly string[];
  /** Deleted before each run. */
  readonly output: string;
  readonly prepare?: () => void;
  /** It may exit with 1, once it has loaded some editions. */
  readonly mayRefuse?: boolean;
}

export const EPISTREAM = [process.execPath, fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))];

export function replaying(input: string, db: string, ...flags: string[]): Contender {
  return { command: [...EPISTREAM, 'replay', input, '--db', db, ...flags], output: db };
}

/** The wall time and peak resident memory of a whole process, by GNU time. */
export function measure({ command, output, prepare, mayRefuse }: Contender): Measurement {
  for (const suffix of ['', '-wal', '-shm']) rmSync(output + suffix, { recursive: true, force: true });
  prepare?.();
  // Otherwise a run would pay for writing out what the one before it left in the page cache.
  spawnSync('sync');
  const startedAt = performance.now();
  const { status, stderr, error } = spawnSync('time', ['-f', 'peak %M', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (error) throw new Error('the benchmark needs GNU time (Debian: apt-get install time)');
  if (status !== 0 && !(mayRefuse && /editions loaded/.test(stderr)))
    throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return { seconds, megabytes: (Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) * 1024) / 1e6 };
}

/** Runs the contenders in turn, round after round. Gives each one's median time and highest peak. */
export function race(contenders: readonly Contender[], runs: number): Measurement[] {
  const rounds = Array.from({ length: runs }, () => contenders.map(measure));
  return contenders.map((_, index) => ({
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[index].megabytes)),
  }));
}

export function describe({ seconds, megabytes }: Measurement): string {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}

export function ratio(numerator: number, denominator: number): string {
  return `${(numerator / denominator).toFixed(2)}×`;
}
