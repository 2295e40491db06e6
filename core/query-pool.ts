import { type ChildProcess, fork } from 'node:child_process';
import { Wakeup } from './wakeup.js';

const MAX_WAITING = 64;

/** Why a question got no answer, with the HTTP status that says the same. */
export interface Unanswered {
  readonly status: 500 | 503 | 504;
  readonly error: string;
}

export interface PoolLimits {
  readonly processes: number;
  /** How many wait ready, since a process takes longer to start than most questions take. */
  readonly spares: number;
  readonly timeoutMs: number;
  /** Whether a process answers more than one question. A user's SQL may have changed its settings. */
  readonly reuses: boolean;
}

/** Runs queries in other processes. A query inside SQLite cannot be interrupted from Node.js, but a process can be killed. */
export class QueryPool<Question extends object, Answer> {
  private readonly all = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private readonly freed = new Wakeup();
  private busy = 0;
  private waiting = 0;
  private isClosed = false;

  constructor(
    private readonly script: string,
    private readonly limits: PoolLimits,
  ) {}

  /** Starts processes ahead of the questions. */
  warmUp(): void {
    while (!this.isClosed && this.idle.length < this.limits.spares) this.idle.push(this.start());
  }

  async ask(question: Question): Promise<Answer | Unanswered> {
    if (this.waiting >= MAX_WAITING) return { status: 503, error: 'too many queries are waiting; try again shortly' };
    this.waiting++;
    while (this.busy >= this.limits.processes) await this.freed.wait();
    this.waiting--;
    this.busy++;
    let child = this.idle.pop();
    if (!child?.connected) child = this.start();
    try {
      return await this.exchange(child, question);
    } finally {
      if (this.limits.reuses && child.connected && !child.killed) this.idle.push(child);
      else child.kill('SIGKILL');
      if (--this.busy === 0) this.warmUp();
      this.freed.notify();
    }
  }

  close(): void {
    this.isClosed = true;
    for (const child of this.all) child.kill('SIGKILL');
  }

  private start(): ChildProcess {
    const child = fork(this.script, {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    // A process that fails also exits, which is where its question gets an answer.
    child.on('error', () => {}).on('exit', () => this.all.delete(child));
    this.all.add(child);
    return child;
  }

  private exchange(child: ChildProcess, question: Question): Promise<Answer | Unanswered> {
    return new Promise((resolve) => {
      const finish = (answer: Answer | Unanswered): void => {
        clearTimeout(timer);
        child.off('message', finish).off('exit', onExit);
        resolve(answer);
      };
      const onExit = (): void =>
        finish({ status: 500, error: 'the query was stopped, most likely for taking too much memory' });
      const timer = setTimeout(() => {
        child.kill('SIGKILL');
        finish({ status: 504, error: `the query was stopped after ${this.limits.timeoutMs / 1000} s` });
      }, this.limits.timeoutMs);
      child.on('message', finish).on('exit', onExit).send(question);
    });
  }
}
