import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface CpuMeasurement extends Measurement {
  /** In user and system mode, on all cores. */
  readonly cpuSeconds: number;
}

export interface Contender {
  readonly command: readonly string[];
  /** Deleted before each run. */
  readonly output: string;
  readonly prepare?: () => void;
  /** It may exit with 1, once it has loaded some editions. */
  readonly mayRefuse?: boolean;
}

type Usage = Omit<CpuMeasurement, 'seconds'>;

const TICKS_PER_SECOND = 100;
export const TIMED = ['-f', 'used %U %S %M'];

export const EPISTREAM = [process.execPath, fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))];

export function replaying(input: string, db: string, ...flags: string[]): Contender {
  return { command: [...EPISTREAM, 'replay', input, '--db', db, ...flags], output: db };
}

/** The wall time, CPU time and peak resident memory of a whole process, by GNU time. */
export function measure({ command, output, prepare, mayRefuse }: Contender): CpuMeasurement {
  for (const suffix of ['', '-wal', '-shm']) rmSync(output + suffix, { recursive: true, force: true });
  prepare?.();
  // Otherwise a run would pay for writing out what the one before it left in the page cache.
  spawnSync('sync');
  const startedAt = performance.now();
  const { status, stderr, error } = spawnSync('time', [...TIMED, ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (error) throw new Error('the benchmark needs GNU time (Debian: apt-get install time)');
  if (status !== 0 && !(mayRefuse && /editions loaded/.test(stderr)))
    throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return { seconds, ...usageIn(stderr) };
}

/** What a process used, from the standard error of GNU time with the flags `TIMED`. */
export function usageIn(stderr: string): Usage {
  const [user, system, kibibytes] = stderr.trim().split(' ').slice(-3).map(Number);
  return { cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
}

/** The median times and the highest peak. */
export function typical(runs: readonly CpuMeasurement[]): CpuMeasurement {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    cpuSeconds: median(runs.map(({ cpuSeconds }) => cpuSeconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  };
}

/** Runs the contenders in turn, round after round. */
export function race(contenders: readonly Contender[], runs: number): CpuMeasurement[] {
  const rounds = Array.from({ length: runs }, () => contenders.map(measure));
  return contenders.map((_, index) => typical(rounds.map((round) => round[index])));
}

/** What a running process has used so far. */
export function usageOf(pid: number | undefined): Usage {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  const kibibytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  return { cpuSeconds: (Number(user) + Number(system)) / TICKS_PER_SECOND, megabytes: (kibibytes * 1024) / 1e6 };
}

export function describe({ seconds, megabytes }: Measurement): string {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}

export function ratio(numerator: number, denominator: number): string {
  return `${(numerator / denominator).toFixed(2)}×`;
}
