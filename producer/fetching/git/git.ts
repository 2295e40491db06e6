import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { codeOf, Failure } from '../../../core/failure.js';
import { pause } from '../../../core/pause.js';

/** Set by a hook or a shell, these would point git at another repository, or change what a path means. */
const OVERRIDES =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|NAMESPACE|PREFIX|(SHALLOW|GRAFT)_FILE|.*OBJECT_DIRECTOR.*|.*_PATHSPECS)$/;

/** A program that asks for a password may wait for ever. An empty name also turns `core.askPass` and `SSH_ASKPASS` off. */
const NEVER_ASK = { GIT_ASKPASS: '', GCM_INTERACTIVE: 'never' };

function inheritedEnvironment(): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OVERRIDES.test(name))), ...NEVER_ASK };
}

export type GitConfig = ReadonlyArray<readonly [key: string, value: string]>;

export interface GitResult {
  readonly output: string;
  /** All that git said, if it failed. */
  readonly fault: string | undefined;
}

/** Runs git in one folder. */
export class Git {
  constructor(
    readonly folder: string,
    /** What messages call the repository. */
    readonly location: string,
    readonly signal: AbortSignal,
    private readonly env = inheritedEnvironment(),
  ) {}

  /** The same with more settings. They travel in the environment, so that no file or process list shows a token. */
  with(config: GitConfig, variables: NodeJS.ProcessEnv = {}): Git {
    const env = { ...this.env, ...variables };
    for (const [key, value] of config) {
      const index = Number(env.GIT_CONFIG_COUNT ?? 0);
      env[`GIT_CONFIG_KEY_${index}`] = key;
      env[`GIT_CONFIG_VALUE_${index}`] = value;
      env.GIT_CONFIG_COUNT = String(index + 1);
    }
    return new Git(this.folder, this.location, this.signal, env);
  }

  async run(args: readonly string[], input = ''): Promise<string> {
    const { output, fault } = await this.attempt(args, input);
    if (fault !== undefined) throw new Failure(`${this.location}: ${fault}`);
    return output;
  }

  async attempt(args: readonly string[], input = ''): Promise<GitResult> {
    const { child, ended } = this.start(args);
    child.stdin.end(input);
    const [output, fault] = await Promise.all([text(child.stdout), ended]);
    return { output, fault };
  }

  /** `ended` resolves with the fault, if there is one, and rejects if git is absent or the signal aborts. */
  start(args: readonly string[]): { child: ChildProcessWithoutNullStreams; ended: Promise<string | undefined> } {
    const { signal } = this;
    const child = spawn('git', ['-C', this.folder, ...args], { env: this.env, signal });
    // If git stops reading, its exit says why.
    child.stdin.on('error', () => {});
    const end = async (): Promise<string | undefined> => {
      const [said, [exitCode, killer]] = await Promise.all([text(child.stderr), once(child, 'close')]);
      if (exitCode === 0) return undefined;
      // Ctrl-C reaches git too, and its death can be noticed before the signal is.
      if (killer) await pause(100, signal);
      signal.throwIfAborted();
      return inOneLine(said) || `git ended with ${killer ?? `code ${exitCode}`}`;
    };
    const ended = end().catch((error: unknown) => {
      signal.throwIfAborted();
      throw codeOf(error) === 'ENOENT' ? new Failure('history needs git, which is not installed') : error;
    });
    return { child, ended };
  }
}

/** Keeps git's advice, which follows its first line. */
function inOneLine(said: string): string {
  const lines = said.split(/[\r\n]+/).map((line) => line.replace(/^(fatal|error|hint|warning):/, '').trim());
  return [...new Set(lines.filter(Boolean))]
    .reduce((all, line) => all + (/^$|[.:,]$/.test(all) ? ' ' : '. ') + line, '')
    .trim();
}
