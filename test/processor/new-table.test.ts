import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { load, select, value } from '../support/database.js';
import { daily, newFolder, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';

const weeklyPeak = (fields) => `
import { map } from 'rxjs';
import type { Analysis } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { weeklyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'weekly_peak',
  meaning: "Each place's highest value in each week",
  period: 'week',
  key: ['place'],
  columns: { place: 'place', peak_value: 'number?' },
});

export const weeklyPeak: Analysis = {
  tables: [table],
  byPlace: (days, { keys }) =>
    days.pipe(
      weeklyWindow({
        start: () => new Map<number, number>(),
        add: (peaks, { places, values }) => places.forEach((key, row) => peaks.set(key, Math.max(peaks.get(key) ?? 0, values[row]))),
      }),
      map((week) => table.week(week, [...week.state].map(([key, peak]) => ({ place: keys[key].place, ${fields} })))),
    ),
};`;

/** A copy of the source with one more file, and one more line. */
function checkoutWith(analysis) {
  const root = newFolder();
  for (const path of ['cli', 'core', 'dashboard', 'log', 'pipeline', 'processor', 'producer', 'sink', 'package.json'])
    cpSync(path, join(root, path), { recursive: true });
  for (const path of ['node_modules', 'feeds']) symlinkSync(resolve(path), join(root, path));
  write('processor/analyses/weekly-peak.ts', analysis, root);
  appendFileSync(join(root, 'processor/analyses/index.ts'), "export { weeklyPeak } from './weekly-peak.js';\n");
  return root;
}

const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

it('is one file and one line, and an existing database gets it, in the same format', async () => {
  const root = checkoutWith(weeklyPeak('peak_value: peak'));
  const entryPoints = ['cli/main.ts', 'pipeline/*-worker.ts', 'producer/**/*-worker.ts'];
  await build({
    absWorkingDir: root,
    entryPoints,
    entryNames: '[name]',
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  const file = write('flu.csv', ownCsv(daily('Kent', '2024-01-05', [1, 7, 2, 3])));
  const db = await load(file, OWN);
  const format = value(db, 'PRAGMA user_version');

  const epistream = (...args) => node(root, 'dist/cli/main.js', ...args, '--db', db);
  expect(epistream('replay', file, ...OWN_FLAGS).stderr).toContain('edition 2 loaded');
  expect(select(db, 'SELECT * FROM weekly_peak')).toEqual([
    { source: 'flu', week: '2024-01-01', place: 'Kent', peak_value: 7, closed: 1 },
    { source: 'flu', week: '2024-01-08', place: 'Kent', peak_value: 3, closed: 0 },
  ]);
  expect(epistream('query').stdout).toMatch(/weekly_peak +Each place's highest/);
  expect(epistream('query', 'weekly_peak', '--as-of=1', '--format=csv').stdout).toBe(
    'source,week,place,peak_value,closed\n',
  );
  expect(value(db, 'PRAGMA user_version')).toBe(format);
  // A release that does not know the table empties it, as it does any window that an edition lacks.
  await load(write('flu.csv', ownCsv(daily('Kent', '2024-01-05', [1, 7, 2, 9]))), { ...OWN, db });
  expect(select(db, 'SELECT * FROM weekly_peak')).toEqual([]);
});

it('fails the type check with a field that matches no column, in place of one or beside it', () => {
  const root = checkoutWith(weeklyPeak('peak_value: peak'));
  write('processor/analyses/misspelt.ts', weeklyPeak('peakValue: peak'), root);
  write('processor/analyses/surplus.ts', weeklyPeak('peak_value: peak, peakValue: peak'), root);
  write('tsconfig.json', JSON.stringify({ extends: resolve('tsconfig.json'), include: ['processor'] }), root);
  const { stdout } = node(root, 'node_modules/typescript/bin/tsc');
  expect(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm)).toEqual([
    'processor/analyses/misspelt.ts',
    'processor/analyses/surplus.ts',
  ]);
});
