import { closeSync, openSync, readSync } from 'node:fs';

const SAMPLE_BYTES = 65_536;

export const ARCHIVE = 'it is a ZIP archive, and no .xlsx workbook. Unpack it, or save the sheet as CSV';

const SIGNATURES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^PK[^ -~]{2}/, ARCHIVE],
  [/^\xd0\xcf.\xe0/s, 'it is an Excel workbook of the old kind, or one with a password. Save it as .xlsx or CSV'],
  [/^(%PDF-|SQLite format 3|PAR1)/, 'it is not a text file'],
  [/^(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|h1|title|!--)/i, 'it is a web page, not CSV'],
  [/^(\xef\xbb\xbf)?\s*(\{\s*["}]|\[\s*[[{"\]])/, 'it is JSON, not CSV. Fetch it as CSV, or convert it'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not the data itself'],
];

export function readSample(path: string): Buffer {
  const fd = openSync(path, 'r');
  try {
    const sample = Buffer.alloc(SAMPLE_BYTES);
    return sample.subarray(0, readSync(fd, sample));
  } finally {
    closeSync(fd);
  }
}

/** The formats other than text that hold tables. */
export type BinaryFormat = 'parquet' | 'workbook';

export function binaryFormatOf(opening: Uint8Array): BinaryFormat | undefined {
  const magic = Buffer.from(opening.subarray(0, 5)).toString('latin1');
  // A header could start with these four letters too, but would go on with a further printable one.
  if (/^PAR1[^ -~]/.test(magic)) return 'parquet';
  return magic.startsWith('PK\x03\x04') ? 'workbook' : undefined;
}

/** What to say of text that starts as a feed file does, and is read as a table since its name does not end as one's. */
export function whyMisnamedFeed(sample: Buffer): string | undefined {
  const text = sample.toString('latin1');
  const isFeed = /^(\xef\xbb\xbf)?\s*\{/.test(text) && /"inputs"\s*:/.test(text) && /"source"\s*:/.test(text);
  return isFeed ? 'it looks like a feed file, whose name must end in .feed.json. Rename it' : undefined;
}

export function whyNotText(sample: Buffer): string | undefined {
  if (sample.length === 0) return 'the file is empty';
  const opening = sample.toString('latin1', 0, 256);
  const known = SIGNATURES.find(([signature]) => signature.test(opening));
  if (known) return known[1];
  // Tabs, line ends, Ctrl-Z and escapes occur in text, and so does the odd stray byte.
  let controls = 0;
  for (let at = 0; at < sample.length; at++) if (sample[at] < 9 || (sample[at] > 13 && sample[at] < 26)) controls++;
  return controls > 2 + sample.length / 50 ? 'it is not a text file' : undefined;
}
