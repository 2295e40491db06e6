#!/usr/bin/env node
import { CommanderError } from 'commander';
import { causeOf, Failure, isSystemError } from '../core/failure.js';
import { UsageError } from '../core/usage-error.js';
import { buildProgram } from './program.js';
import { CLEAR_LINE } from './terminal/messages.js';
import { printable } from './terminal/printable.js';

const FAILURE = 1;
const WRONG_CALL = 2;

async function exitCodeFor(error: unknown): Promise<number> {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
  const clearProgress = process.stderr.isTTY ? CLEAR_LINE : '';
  if (error instanceof Failure || isSystemError(error)) {
    const path = error instanceof Error && 'path' in error ? `${error.path}: ` : '';
    process.stderr.write(`${clearProgress}error: ${printable(path + causeOf(error))}\n`);
    return error instanceof UsageError ? WRONG_CALL : FAILURE;
  }
  const { sqliteTrouble } = await import('./sqlite-trouble.js');
  const cause = sqliteTrouble() ?? `this is a bug in epistream\n${error instanceof Error ? error.stack : error}`;
  process.stderr.write(`${clearProgress}error: ${cause}\n`);
  return FAILURE;
}

// A closed pipe is no error; `print` learns of any other from its write.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

let exitCode = 0;
try {
  await buildProgram((code) => {
    exitCode = code;
  }).parseAsync();
} catch (error) {
  exitCode = await exitCodeFor(error);
}

// kafkajs can leave retries running after a failure, so the process does not wait to end by itself.
for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
process.exit(exitCode);
