import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import * as library from '../../library/index.js';
import { differences } from '../support/compare-rows.js';
import { column, load, select } from '../support/database.js';
import { ecdc, newDb, newFolder, write } from '../support/files.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const file = write('ecdc.csv', ecdc());

it('exports these names, which later releases must keep', () => {
  expect(Object.keys(library).sort()).toEqual(
    'dateOf dayOf monthlyWindow observe query replay sevenDayWindow watch weeklyWindow'.split(' '),
  );
});

it('observes the rows that a replay stores, each window as it closes', async () => {
  const [windows, db] = [await lastValueFrom(library.observe(file).pipe(toArray())), await load(file)];
  for (const [table, periodColumn] of [
    ['moving_average', 'date'],
    ['top_increase', 'date'],
    ['monthly_trend', 'month'],
  ]) {
    const observed = windows
      .filter((one) => one.table === table)
      .flatMap(({ period, rows }) => rows.map((row) => ({ ...row, [periodColumn]: period })));
    expect(differences(select(db, `SELECT * FROM ${table}`), observed)).toEqual([]);
  }
  const order = windows.map(({ table, period }) => `${table} ${period}`);
  expect(order.indexOf('monthly_trend 2020-02')).toBeGreaterThan(order.indexOf('moving_average 2020-02-29'));
  expect(order.indexOf('monthly_trend 2020-02')).toBeLessThan(order.indexOf('moving_average 2020-03-01'));
});

it('makes a refused input an error of the observable', async () => {
  await expect(firstValueFrom(library.observe(write('odd.csv', 'a,b\n')))).rejects.toThrow(/odd.csv: unknown layout/);
});

it('undoes a replay that is aborted', async () => {
  const [db, stop] = [newDb(), new AbortController()];
  const replaying = library.replay(file, { db, speed: 0.1, signal: stop.signal });
  await expect.poll(() => library.query('edition', { db }).catch(() => []), { timeout: 60_000 }).toHaveLength(1);
  stop.abort();
  await expect(replaying).rejects.toThrow(/abort/);
  expect([column(db, 'SELECT status FROM edition'), select(db, 'SELECT * FROM moving_average')]).toEqual([
    ['abandoned'],
    [],
  ]);
});

it("runs the manual's examples, which print what it says they print", async () => {
  const cwd = newFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/epistream'));
  symlinkSync(join(ROOT, 'node_modules/rxjs'), join(cwd, 'node_modules/rxjs'));
  const page = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
  write('flu.csv', /```csv\n(.*?)```/s.exec(page)[1], cwd);
  const examples = [...page.matchAll(/```js\n(.*?)```\s*```text\n(.*?)```/gs)];
  expect(examples).toHaveLength(page.split('```js').length - 1);
  for (const [, code, output] of examples) {
    const { stdout } = await promisify(execFile)(process.execPath, [write('example.mjs', code, cwd)], {
      cwd,
      env: { ...process.env, NO_COLOR: '1' },
    });
    expect(stdout).toBe(output);
  }
});
