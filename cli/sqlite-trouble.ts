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
    const project = resolve(createRequire(import.meta.url).resolve('better-sqlite3/package.json'), '../../..');
    const remedy = `Run "npm rebuild better-sqlite3" in ${project}`;
    return /NODE_MODULE_VERSION|did not self-register/.test(messageOf(error))
      ? `SQLite's binary was built for another version of Node.js than ${process.version}. ${remedy}`
      : `SQLite's binary is missing or does not load. ${remedy}; with npm 12, first "npm install-scripts approve better-sqlite3"`;
  }
}
