import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { newFolder, write } from '../support/files.js';
import { releasedPath } from '../support/release.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const FILES = {
  'flu.csv': 'day,county,cases,zone\n30/01/2024,Kent,10,S\n31/01/2024,Kent,20,S\n01/02/2024,Kent,60,S\n',
  'weeks.csv':
    'year,week,county,state,age,cases\n2024,1,Kent,DE,old,3\n2024,1,Kent,DE,young,4\n2024,1,Kent,DE,all,7\n' +
    '2024,3,Kent,DE,old,-99\n2024,3,Kent,DE,young,14\n',
  'people.csv': 'county,state,people\nKent,DE,200000\n',
};

/** Compiles and runs the program that was written for a release, and returns what it prints. */
function outputOf(release) {
  const folder = newFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/epistream'));
  symlinkSync(join(ROOT, 'node_modules/rxjs'), join(folder, 'node_modules/rxjs'));
  copyFileSync(releasedPath(release, 'program.mts'), join(folder, 'program.mts'));
  for (const [name, text] of Object.entries(FILES)) write(name, text, folder);
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(node(tsc, '--strict', '--module', 'nodenext', 'program.mts')).toMatchObject({ stdout: '', status: 0 });
  const { stdout, stderr } = node('program.mjs');
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it('compiles and runs a program written for release 0.2', () => {
  expect(outputOf('0.2')).toEqual({
    values: [
      ['counted', 'Kent', '2024-01-30', 3],
      ['peaks', 'Kent', '2024-01-30', 60],
      ['weeks', 'Kent, DE', '2024-01-06', 21],
      ['wide', 'cases', '2024-01-30', 90],
    ],
    rates: [
      [7, 3.5],
      [0, 0],
      [14, 7],
    ],
    series: [['Influenza', 'cases', 'weekly', 0, 'Made up']],
  });
});

it('compiles and runs a program written for release 0.1', () => {
  expect(outputOf('0.1')).toEqual({
    columns: ['flu', 'day', 'zone'],
    outcomes: [
      ['flu', 1, 2, '2024-01-30', '2024-01-31', 0],
      ['flu', 1],
    ],
    peak: [{ peak: 15 }],
    observed: [
      ['moving_average', 'flu', '2024-01-30', true, 'Kent', 10, 10, null],
      ['top_increase', 'flu', '2024-01-30', true],
      ['moving_average', 'flu', '2024-01-31', true, 'Kent', 20, 15, 50],
      ['monthly_trend', 'flu', '2024-01', true, 'Kent', 10, 2],
      ['top_increase', 'flu', '2024-01-31', true, 1, 'Kent', 50],
      ['trend_cluster', 'flu', '2024-01', true, 'optimal', 'Kent', 10, 1],
    ],
    averaged: [1, 0, 20, 15, 50],
    week: ['2024-01-29', '2024-02-04', false, 30],
    month: ['2024-01-01', '2024-01-31', true, 30],
  });
});
