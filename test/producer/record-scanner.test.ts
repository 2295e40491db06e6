import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tidied } from '../../producer/scanning/decode-text.js';
import { RecordScanner } from '../../producer/scanning/record-scanner.js';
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
