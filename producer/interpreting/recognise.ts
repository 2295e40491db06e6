import { shortened } from '../../core/wording.js';
import type { InputFile } from '../fetching/input-file.js';
import { readSample } from '../fetching/sample.js';
import type { Layout } from '../layouts/layout.js';
import { ownLayout } from '../layouts/own.js';
import { LAYOUTS } from '../layouts/registry.js';
import { MAX_ROWS_ABOVE_HEADER } from '../limits.js';
import type { ProducerOptions } from '../options/input-options.js';
import { UnknownLayout } from '../refusal.js';
import { Header } from '../scanning/header.js';
import { plainText } from '../scanning/plain-text.js';
import { RecordScanner, type TextPosition } from '../scanning/record-scanner.js';
import type { Scratch } from '../scratch.js';

const DELIMITERS = [',', ';', '\t', '|'];
const OWN_SOURCE_HINT = 'To load it as your own source, add --source NAME --date COLUMN --place COLUMN --value COLUMN';

export interface RecognisedFile {
  readonly input: InputFile;
  readonly source: string;
  readonly layout: Layout;
  readonly header: Header;
  /** The content as plain text. */
  readonly path: string;
  readonly delimiter: string;
  readonly firstRow: TextPosition;
}

type Candidate = Pick<RecognisedFile, 'header' | 'delimiter' | 'firstRow'>;

/** Finds a file's delimiter, header and layout: the first row, under any delimiter, that some layout accepts. */
export async function recognise(input: InputFile, options: ProducerOptions, scratch: Scratch): Promise<RecognisedFile> {
  const path = await plainText(input, scratch, options.encoding);
  const own = ownLayout(options);
  const layouts = own ? [own] : LAYOUTS;
  const tried: Header[] = [];
  for (const candidate of headerCandidates(path, input.location)) {
    const { header } = candidate;
    const layout = layouts.find((one) => lackedBy(header, one).length === 0 && (one.accepts?.(header) ?? true));
    if (layout) return { input, path, layout, source: layout.sourceOf?.(input.name) ?? layout.source, ...candidate };
    tried.push(header);
  }
  throw new UnknownLayout(input.location, describeMismatch(tried, layouts, own !== undefined));
}

function* headerCandidates(path: string, location: string): Generator<Candidate> {
  const sample = readSample(path).toString('latin1');
  const frequencies = DELIMITERS.map((delimiter) => ({ delimiter, count: sample.split(delimiter).length - 1 }));
  const likely = frequencies.filter(({ count }, index) => count > 0 || index === 0).sort((a, b) => b.count - a.count);
  for (const { delimiter } of likely) {
    const scanner = new RecordScanner({ path, location, delimiter });
    try {
      for (let row = 0; row <= MAX_ROWS_ABOVE_HEADER && scanner.next(); row++) {
        yield { header: new Header(scanner.cells.texts(), scanner.cells.line), delimiter, firstRow: scanner.position };
      }
    } finally {
      scanner.close();
    }
  }
}

function lackedBy(header: Header, layout: Layout): string[] {
  return layout.columns.filter((spellings) => header.find(spellings) === undefined).map(([usual]) => usual);
}

function describeMismatch(headers: readonly Header[], layouts: readonly Layout[], isOwn: boolean): string {
  if (headers.every((header) => header.namedWidth === 0)) return 'the file is empty';
  const matches = headers.flatMap((header) =>
    layouts
      .filter((layout) => !layout.refusal)
      .map((layout) => {
        const lacking = lackedBy(header, layout);
        const found = layout.columns.length - lacking.length;
        return { header, layout, lacking, found, share: found / layout.columns.length };
      }),
  );
  const [nearest] = matches.sort((a, b) => b.share - a.share || b.found - a.found);
  const header = nearest.found > 0 ? nearest.header : firstOfUsualWidth(headers);
  const columns = `Its columns are: ${shortened(header.names.filter(Boolean).join(', '), 600)}`;
  if (isOwn) return `it has no column named ${nearest.lacking.map((name) => `"${name}"`).join(' or ')}. ${columns}`;
  const difference =
    nearest.lacking.length > 0 ? `it lacks ${nearest.lacking.join(', ')}` : 'its other columns do not fit';
  return `unknown layout. The nearest is ${nearest.layout.source}, but ${difference}. ${columns}. ${OWN_SOURCE_HINT}`;
}

/** Skips titles, which are narrower than the table. */
function firstOfUsualWidth(headers: readonly Header[]): Header {
  const widthOf = (header: Header): number => header.names.filter(Boolean).length;
  const widths = headers.map(widthOf).filter((width) => width > 1);
  const usual = widths.sort((a, b) => a - b)[widths.length >> 1] ?? 1;
  return headers.find((header) => widthOf(header) >= usual) ?? headers[0];
}
