import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { csvText } from '../../cli/demo/curves.js';
import { sampleFiles } from '../../cli/demo/sample-files.js';
import { ecdcFile } from '../../cli/demo/world-files.js';
import { dateOf, dayOf } from '../../core/calendar.js';

const root = mkdtempSync(join(tmpdir(), 'epistream-test-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(root, 'case-'));
export const newDb = () => join(newFolder(), 'test.db');

export function write(name, content, folder = newFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export const span = (first, last) => ({ firstDay: dayOf(first), lastDay: dayOf(last) });

/** A generated ECDC file. Another seed changes nearly every value. */
export const ecdc = (seed = 1, last = '2020-05-20', places = 12) => ecdcFile(places, span('2020-02-10', last), seed);

/** A folder with a generated file of every built-in source. */
export function sampleFolder(seed = 1) {
  const folder = newFolder();
  for (const [name, text] of sampleFiles(seed)) write(name, text, folder);
  return folder;
}

export const OWN = { source: 'flu', date: 'day', place: 'county', value: 'cases' };
export const OWN_FLAGS = Object.entries(OWN).flatMap(([flag, value]) => [`--${flag}`, value]);

export const ownCsv = (rows, header = ['day', 'county', 'cases']) => csvText([header, ...rows]);

/** Rows of one place on consecutive days. */
export const daily = (place, first, values) =>
  values.map((value, index) => [dateOf(dayOf(first) + index), place, value]);

export const vaccineSummary = (region, total) => `data,area,totale\n2021-01-01,${region},${total}\n`;
