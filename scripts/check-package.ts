// Installs the package outside the checkout, from its tarball and from a git URL, and uses it as a new user would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dashboardUrlOf } from './dashboard-url.js';
import { offerPrebuiltSqlite } from './prebuilt-sqlite.js';

const work = mkdtempSync(join(tmpdir(), 'epistream-package-'));
const env = offerPrebuiltSqlite(work);

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

function tarball(): string {
  const [{ filename, files }] = JSON.parse(run('.', 'npm', 'pack', '--json', '--silent', '--pack-destination', work));
  for (const { path } of files) assert.match(path, /^(dist\/|examples\/|feeds\/|(package\.json|README\.md|LICENSE)$)/);
  return join(work, filename);
}

/** A repository of the work tree as it stands, committed or not. */
function gitUrl(): string {
  const repository = join(work, 'repository');
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((path) => existsSync(path))) cpSync(file, join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '-A');
  run(repository, 'git', '-c', 'user.name=check', '-c', 'user.email=check@example.invalid', 'commit', '-m', 'Check');
  return `git+${pathToFileURL(repository)}`;
}

async function checkServe(folder: string, epistream: string): Promise<void> {
  const server = spawn(epistream, ['serve', '--port', '0'], { cwd: folder });
  try {
    const url = await dashboardUrlOf(server);
    assert.match(await (await fetch(`${url}main.js`)).text(), /epistream/);
    assert.equal((await (await fetch(`${url}api/overview`)).json()).sources[0].source, 'flu');
  } finally {
    server.kill();
  }
}

function checkLibrary(folder: string): void {
  const program = "import { query } from 'epistream';\nconsole.log((await query('moving_average')).length);\n";
  for (const name of ['program.mjs', 'program.mts']) writeFileSync(join(folder, name), program);
  assert.equal(run(folder, process.execPath, 'program.mjs').trim(), '2');
  run(folder, resolve('node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'program.mts');
}

async function check(name: string, specifier: string): Promise<void> {
  const folder = join(work, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ allowScripts: { 'better-sqlite3': true } }));
  writeFileSync(join(folder, '.npmrc'), 'allow-git=root\n');
  writeFileSync(join(folder, 'flu.csv'), 'day,cases\n2024-01-01,3\n2024-01-02,5\n');
  run(folder, 'npm', 'install', '--no-audit', specifier);

  const epistream = join(folder, 'node_modules/.bin/epistream');
  assert.match(run(folder, epistream, 'demo'), /synthetic/);
  run(
    folder,
    epistream,
    'replay',
    'flu.csv',
    '--source',
    'flu',
    '--date',
    'day',
    '--value',
    'cases',
    '--analysis',
    'node_modules/epistream/examples/ears.analysis.js',
  );
  assert.equal(
    run(folder, epistream, 'query', 'select average from moving_average', '--format', 'csv'),
    'average\n3\n4\n',
  );
  assert.match(run(folder, epistream, 'watch', '--once', '--db', 'demo.db'), /rising/);
  await checkServe(folder, epistream);
  checkLibrary(folder);
  console.log(`Installed from its ${name}, the package works`);
}

try {
  await check('tarball', tarball());
  await check('git URL', gitUrl());
} finally {
  rmSync(work, { recursive: true, force: true });
}
