import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { EPISTREAM } from '../measure.js';

/** A command that can be killed and started again. All its runs write to one log. */
export class Role {
  private child: ChildProcess | undefined;

  private runs = 0;

  /** `args` gives those of each run, counted from 0. */
  constructor(
    private readonly args: (run: number) => readonly string[],
    readonly logPath: string,
  ) {}

  /** Null while it runs, and after a kill. */
  get exitCode(): number | null {
    return this.child?.exitCode ?? null;
  }

  start(): void {
    const log = openSync(this.logPath, 'a');
    this.child = spawn(EPISTREAM[0], [EPISTREAM[1], ...this.args(this.runs++)], { stdio: ['ignore', log, log] });
    closeSync(log);
  }

  /** False if it had ended by itself. */
  async kill(): Promise<boolean> {
    const { child } = this;
    if (!child?.kill('SIGKILL')) return false;
    const [, signal] = await once(child, 'exit');
    return signal === 'SIGKILL';
  }
}
