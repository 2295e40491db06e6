import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { offerPrebuiltSqlite } from '../../scripts/prebuilt-sqlite.js';
import { ecdc, newFolder, write } from '../support/files.js';

const SQLITE = 'node_modules/better-sqlite3';

/** A built checkout whose SQLite binary does not load. */
function brokenCheckout() {
  const root = realpathSync(newFolder());
  // The build is copied last, and so is the newest.
  for (const path of ['package.json', 'scripts', `${SQLITE}/package.json`, `${SQLITE}/lib`, 'dist'])
    cpSync(path, join(root, path), { recursive: true });
  write(`${SQLITE}/build/Release/better_sqlite3.node`, 'not for this Node.js', root);
  for (const name of readdirSync('node_modules').filter(
    (one) => !['better-sqlite3', '.package-lock.json'].includes(one),
  ))
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));
  symlinkSync(resolve('feeds'), join(root, 'feeds'));
  return root;
}

it('a command says how to rebuild SQLite, and the start script does it', () => {
  const [cwd, env] = [brokenCheckout(), offerPrebuiltSqlite(newFolder())];
  const replaying = ['replay', write('ecdc.csv', ecdc()), '--db', join(cwd, 'test.db')];
  const run = (script) => spawnSync(process.execPath, [script, ...replaying], { cwd, env, encoding: 'utf8' });
  expect(run('dist/cli/main.js')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`does not load. Run "npm rebuild better-sqlite3" in ${cwd};`),
  });
  expect(run('scripts/start.mjs')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Rebuilding SQLite[\s\S]*edition 1 loaded/),
  });
});
