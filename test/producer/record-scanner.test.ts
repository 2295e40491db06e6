import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tidied } from '../../producer/decode-text.js';
import { PAGES, WRITTEN } from '../../producer/scanning/line-ring.js';
import { LinesAhead } from '../../producer/scanning/lines-ahead.js';
import { RecordScanner } from '../../producer/scanning/record-scanner.js';
import { eventually } from '../support/cli.js';
import { newFolder, write } from '../support/files.js';

const folder = newFolder();

function scan(content, delimiter = ',') {
  const scanner = new RecordScanner({ path: write('scan.csv', content, folder), location: 'scan.csv', delimiter });
  const records = [];
  while (scanner.next()) records.push({ line: scanner.cells.line, cells: scanner.cells.texts() });
  scanner.close();
  return records;
}

it('splits any CSV as csv-parse does', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 -,;\t|"\n\rç😀'), maxLength: 6 });
  const cell = fc.record({ text, style: fc.constantFrom('bare', 'quoted', 'padded') });
  const record = fc.record({
    cells: fc.array(cell, { minLength: 2, maxLength: 5 }),
    end: fc.constantFrom('\n', '\r\n', '\r'),
  });
  fc.assert(
    fc.property(fc.array(record, { minLength: 1 }), fc.constantFrom(',', ';', '\t', '|'), (records, delimiter) => {
      const encode = ({ text, style }) => {
        if (style === 'bare' && !/["\r\n]/.test(text) && !text.includes(delimiter)) return text;
        return `${style === 'padded' ? ' ' : ''}"${text.replaceAll('"', '""')}"`;
      };
      const csv = records.map(({ cells, end }) => cells.map(encode).join(delimiter) + end).join('');
      const options = { delimiter, ltrim: true, relax_column_count: true, record_delimiter: ['\r\n', '\n', '\r'] };
      expect(scan(csv, delimiter).map(({ cells }) => cells)).toEqual(
        parse(csv, options).map((cells) => cells.map(tidied)),
      );
    }),
    { seed: 4, numRuns: 1500 },
  );
});

it('keeps records and their line numbers whole across refills of its buffer', () => {
  const padding = 'x'.repeat(997);
  const rows = Array.from({ length: 14_000 }, (_, index) => [String(index), `two\nlines ${padding}`]);
  const records = scan(rows.map(([index, note]) => `${index},"${note}"\r\n`).join(''));
  expect(records).toEqual(rows.map((cells, index) => ({ line: 2 * index + 1, cells })));
});

it('reads Windows-1252, even as a stray byte in UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('é'), Buffer.from([0x92, 0x2c, 0x80, 0xe7])]);
  expect(scan(bytes)[0].cells).toEqual(['é’', '€ç']);
});

it('gives the same records when a second thread splits lines ahead of it', async () => {
  const ODD = [
    '"two\nlines, and 1,2,3",x',
    'a "b" c,d',
    '"open,e',
    `${'long'.repeat(20_000)},f`,
    ','.repeat(33_000),
    '',
  ];
  const lines = Array.from({ length: 160_000 }, (_, index) =>
    index % 12_007 === 0 ? ODD[index % ODD.length] : `${index},"é, ${index % 7}",,a,b,c,d,e${index % 2 ? '\r' : ''}`,
  );
  const target = { path: write('ahead.csv', lines.join('\n'), folder), location: 'ahead.csv', delimiter: ',' };
  const ahead = new LinesAhead(target);
  let splitAhead = 0;
  const counting = {
    split(...args) {
      const end = ahead.split(...args);
      if (end >= 0) splitAhead++;
      return end;
    },
    close: () => ahead.close(),
  };
  const [alone, helped] = [new RecordScanner(target), new RecordScanner(target, counting)];
  const record = ({ cells }) =>
    `${cells.line} ${cells.starts.subarray(0, cells.count)} ${cells.ends.subarray(0, cells.count)} ${cells.text(0)}`;
  // The first lines come before the thread has started. Then it gets time to fill its ring, which the file outgrows.
  for (let count = 0; alone.next(); count++) {
    if (count % 20_000 === 100)
      await eventually(() => expect(ahead.ring.counters[WRITTEN]).toBeGreaterThan(count / 3400));
    if (!helped.next() || record(helped) !== record(alone)) expect(record(helped)).toBe(record(alone));
  }
  expect(helped.next()).toBe(false);
  expect(splitAhead).toBeGreaterThan(lines.length / 10);
  expect(ahead.ring.counters[WRITTEN]).toBeGreaterThan(PAGES);
  for (const scanner of [alone, helped]) scanner.close();
});
