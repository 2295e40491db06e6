import fc from 'fast-check';
import { expect, it } from 'vitest';
import { italyCaseFiles, vaccineFiles } from '../../cli/demo/italy-files.js';
import { jhuFile } from '../../cli/demo/world-files.js';
import { dateOf } from '../../core/calendar.js';
import { ecdc, OWN, span } from '../support/files.js';
import { reader } from '../support/reading.js';

it('loads every data line, or accounts for it as an issue at its line', async () => {
  const FAULTS = [
    (line) => line.slice(0, 8),
    (line) => `${line},x,y`,
    (line) => `x${line}`,
    (line) => `${line}"open`,
    (line) => `${line}"quoted, ""twice"""`,
    (line) => `${line}a "b" c`,
    (line) => `${line}"a" b`,
    (line) => line.replace(',', ',"'),
    (line) => line.replace(/\d+,$/, ','),
    (line) => line.replace(/\d+,$/, '?,'),
    () => 'day,county,cases,note',
  ];
  const faults = fc.array(fc.tuple(fc.nat(199), fc.constantFrom(...FAULTS)), { maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(faults, fc.constantFrom('\n', '\r\n', '\r'), async (chosen, end) => {
      // Each row's value is its line number.
      const lines = Array.from({ length: 200 }, (_, index) => `${dateOf(18_000 + index)},A,${index + 2},`);
      for (const [index, fault] of new Map(chosen)) lines[index] = fault(lines[index]);
      const { rows, issues } = await reader(OWN)(['day,county,cases,note', ...lines].join(end));
      const values = rows.map(([, , value]) => value);
      const setAside = issues
        .filter(({ kind }) => ['bad_row', 'blank', 'repeated_header'].includes(kind))
        .map(({ line }) => line);
      expect([...values, ...setAside].sort((a, b) => a - b)).toEqual(lines.map((_, index) => index + 2));
    }),
    { seed: 6, numRuns: 400 },
  );
});

it('sends or refuses any mangled file, and sends the rows that it promised', async () => {
  const days = span('2021-01-01', '2021-01-03');
  const samples = [
    ecdc(1, '2020-03-10', 3),
    jhuFile(30, days, 1),
    italyCaseFiles(days, 1).regions,
    vaccineFiles(days, 1).doses.slice(0, 4000),
  ];
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 6 }),
    fc.string({ unit: fc.constantFrom(...'",\n\r;.-/0e\0'), maxLength: 6 }).map(Buffer.from),
  );
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(12), junk });
  const kinds = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(edit, { minLength: 1, maxLength: 8 }),
      async (sample, edits) => {
        const mangled = edits.reduce((bytes, { at, cut, junk }) => {
          const start = at % bytes.length;
          return Buffer.concat([bytes.subarray(0, start), junk, bytes.subarray(start + cut)]);
        }, Buffer.from(sample));
        const { refusal, header, rows } = await reader({})({ 'fuzz.csv': mangled });
        kinds.add(refusal ? 'refused' : 'sent');
        expect(rows.filter(([, , value]) => Number.isFinite(value))).toHaveLength(header?.rows ?? 0);
        if (refusal) expect(refusal).toContain('fuzz.csv');
      },
    ),
    { seed: 7, numRuns: 1500 },
  );
  expect(kinds).toEqual(new Set(['sent', 'refused']));
});
