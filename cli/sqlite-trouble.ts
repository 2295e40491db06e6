import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { messageOf } from '../core/failure.js';

/** What to do, if SQLite's binary does not load. It is built for one major version of Node.js. */
export function sqliteTrouble(): string | undefined {
  try {
    new Sqlite(':memory:').close();
    return undefined;
  } catch (error) {
    const cause = /NODE_MODULE_VERSION|did not self-register/.test(messageOf(error))
      ? `was built for another version of Node.js than ${process.version}`
      : 'is missing or does not load';
    const project = resolve(createRequire(import.meta.url).resolve('better-sqlite3/package.json'), '../../..');
    return `SQLite's binary ${cause}. Run "npm rebuild better-sqlite3" in ${project}`;
  }
}
