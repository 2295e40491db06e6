import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, vi } from 'vitest';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const running = new Set();
afterAll(() => {
  for (const child of running) child.kill('SIGKILL');
});

export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 40 });

/** Starts the built command. `via` is a command to run it through. */
export function start(args, { env = {}, input = '', cwd = undefined, via = [] } = {}) {
  const [program, ...rest] = [...via, process.execPath, MAIN, ...args];
  const child = spawn(program, rest, { cwd, env: { ...process.env, EPISTREAM_COMMAND: undefined, ...env } });
  running.add(child);
  child.stdin.on('error', () => {}).end(input);
  const run = {
    child,
    stdout: '',
    stderr: '',
    code: undefined,
    exited: new Promise((resolve) => {
      child.on('close', (code) => {
        running.delete(child);
        run.code = code;
        resolve({ code, stdout: run.stdout, stderr: run.stderr });
      });
    }),
    says: (pattern) => eventually(() => expect(run.stderr).toMatch(pattern)),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return run.exited;
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      run[stream] += text;
    });
  }
  return run;
}

export const run = (args, options = {}) => start(args, options).exited;

export async function succeed(args, options = {}) {
  const result = await run(args, options);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

export async function dashboardUrl(server) {
  await server.says(/dashboard is at http/);
  return /dashboard is at (\S+)/.exec(server.stderr)[1];
}
