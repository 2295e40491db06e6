import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { buildProgram } from '../../cli/program.js';
import { entryOf } from '../../core/collections.js';
import { differences } from './compare-rows.js';
import { select } from './database.js';

/** A folder with real files in `data/`, and their results under the same paths in `expected/`. */
const root = process.env.EPISTREAM_CONFORMANCE && resolve(process.env.EPISTREAM_CONFORMANCE);

export const hasRealData = Boolean(root);
export const realData = (path) => join(root ?? '', 'data', path);
export const realEntries = (path) => (root ? readdirSync(realData(path)).sort() : []);

/** Files that need options: each has its flags, and what its refusal or its notes must say. */
export const casesIn = (folder) => (root ? JSON.parse(readFileSync(join(root, folder, 'cases.json'), 'utf8')) : []);
export const describedCases = casesIn('series');
export const conformancePath = (path) => join(root, path);

const expectedFolder = (path) => join(root, 'expected', path.replace(/\.csv$/, ''));
export const hasExpected = (path) => existsSync(expectedFolder(path));

const expectedTables = new Map();
/** Parsed once, since most are compared many times. */
const expectedRows = (file) =>
  entryOf(expectedTables, file, () => parse(gunzipSync(readFileSync(file)), { columns: true }));

/** `results` is a database, or a folder that `export` wrote. */
export function expectToConform(results, path, folder = expectedFolder(path)) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.csv.gz'));
  expect(files).not.toHaveLength(0);
  for (const file of files) {
    const table = basename(file, '.csv.gz');
    const wanted = expectedRows(join(folder, file));
    const found = results.endsWith('.db')
      ? select(results, `SELECT * FROM ${table}`)
      : parse(readFileSync(join(results, `${table}.csv`)), { columns: true });
    const sources = new Set(wanted.map(({ source }) => source));
    const ofThisCase = found.filter(({ source }) => sources.has(source));
    expect(differences(ofThisCase, wanted), `${table} of ${path}`).toEqual([]);
  }
}

/** The library's options for these flags, as the command reads them. */
export function optionsOf(flags) {
  const command = buildProgram(() => {}).commands.find((one) => one.name() === 'replay');
  command.parseOptions(flags);
  const { populationFile, db: _default, ...options } = command.opts();
  return { ...options, populationFile: populationFile && conformancePath(populationFile) };
}
