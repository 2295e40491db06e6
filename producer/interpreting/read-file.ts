import { setImmediate } from 'node:timers/promises';
import type { Plan } from '../layouts/layout.js';
import { Refusal } from '../refusal.js';
import { megabytes } from '../reporter.js';
import type { RecordScanner } from '../scanning/record-scanner.js';
import type { EditionJob } from './edition-job.js';
import type { FileAccount } from './file-account.js';
import { LongReader } from './long-reader.js';
import type { RowCollector } from './row-collector.js';
import { RowFilter } from './row-filter.js';
import { RowLedger } from './row-ledger.js';
import type { ReadingContext, RowReader } from './row-reader.js';
import { rowShapeOf } from './row-shape.js';
import type { PlannedFile, Spelling } from './spelling.js';
import { scannerOf } from './survey-file.js';
import { VersionReader } from './version-reader.js';
import { ColumnPerDayReader, ColumnPerPlaceReader } from './wide-readers.js';

/** Reading pauses this often, so that the event loop can serve signals, heartbeats and the dashboard. */
const RECORDS_PER_SLICE = 4096;

/** Adds a file's rows to an edition, and returns how many were loaded, left out or bad. */
export async function readFile(
  file: PlannedFile,
  spelling: Spelling,
  rows: RowCollector,
  job: EditionJob,
): Promise<FileAccount> {
  const { input, plan } = file;
  const { options } = job;
  const filter = options.where && new RowFilter(file, options.where);
  const shape = rowShapeOf(file, plan, filter?.columns ?? []);
  const scanner = scannerOf(file, shape.startsRow);
  try {
    const ledger = new RowLedger(file, shape, scanner, rows);
    const context = { file, options, ledger, rows, spelling };
    const plain = readerOf(plan, context);
    const reader = plan.version === undefined ? plain : new VersionReader(plan.version, plain, context);
    rows.startFile(input.name);
    while (readSlice(scanner, filter, reader, ledger)) {
      const done = scanner.position.offset;
      job.reporter.progress({ task: `reading ${input.name}`, done, total: scanner.fileBytes, detail: megabytes(done) });
      await setImmediate();
      job.signal.throwIfAborted();
    }
    reader.finish();

    const { account } = ledger;
    account.close();
    if (filter) account.unmetConditions = [...filter.unmet];
    if (account.sound + account.bad + account.badInVersions > 0) return account;
    if (!filter || account.filtered === 0) throw new Refusal(input.location, 'it has a header but no data rows');
    account.filteredTexts = filter.describeColumns();
    return account;
  } finally {
    scanner.close();
  }
}

function readerOf(plan: Plan, context: ReadingContext): RowReader {
  if (plan.kind === 'long') return new LongReader(plan, context);
  return plan.kind === 'column-per-day'
    ? new ColumnPerDayReader(plan, context)
    : new ColumnPerPlaceReader(plan, context);
}

/** Returns false at the end of the file. */
function readSlice(
  scanner: RecordScanner,
  filter: RowFilter | undefined,
  reader: RowReader,
  ledger: RowLedger,
): boolean {
  const { cells } = scanner;
  for (let records = 0; records < RECORDS_PER_SLICE; records++) {
    if (!scanner.next()) return false;
    const verdict = filter ? filter.judge(cells) : 'passes';
    if (verdict !== 'passes') {
      if (verdict === 'fails' || (!ledger.skipIfHeader(cells) && ledger.checkWidth(cells, false)))
        ledger.account.filtered++;
      continue;
    }
    if (cells.hasOpenQuote) ledger.note('open_quote', `a quote is never closed. The row: ${scanner.recordText()}`);
    reader.read(cells);
  }
  return true;
}
