// Installs and builds whatever is missing or out of date. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = [
  'cli',
  'core',
  'dashboard',
  'feeds',
  'library',
  'log',
  'pipeline',
  'processor',
  'producer',
  'sink',
  'package.json',
  'scripts/build.ts',
];

/** @param {string} path @returns {number} */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

/** @param {string[]} args */
function npm(args) {
  const env = { ...process.env };
  // With this Node.js's own headers, compiling SQLite needs no download.
  const prefix = dirname(dirname(process.execPath));
  if (existsSync(join(prefix, 'include/node/node.h'))) env.npm_config_nodedir ??= prefix;
  // Standard output is kept for the command's own data.
  const { status } = spawnSync('npm', args, {
    cwd: root,
    env,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (lastChange(join(root, 'node_modules/.package-lock.json')) < lastChange(join(root, 'package-lock.json'))) {
  console.error('Installing dependencies. Where SQLite has to be compiled, this takes about two minutes.');
  npm(['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']);
}
// The binary is built for one major version of Node.js.
const OPEN_SQLITE = "new (require('better-sqlite3'))(':memory:').close()";
if (spawnSync(process.execPath, ['-e', OPEN_SQLITE], { cwd: root, stdio: 'ignore' }).status !== 0) {
  console.error(
    `Rebuilding SQLite for Node.js ${process.version}. Where it has to be compiled, this takes about two minutes.`,
  );
  npm(['rebuild', 'better-sqlite3', '--loglevel=error']);
}
const builtAt = lastChange(join(root, 'dist/THIRD-PARTY-LICENSES.txt'));
if (SOURCES.some((source) => lastChange(join(root, source)) > builtAt)) npm(['run', '--silent', 'build']);
