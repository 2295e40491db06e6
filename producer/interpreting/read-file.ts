import { setImmediate } from 'node:timers/promises';
import type { Plan } from '../layouts/layout.js';
import type { ProducerOptions } from '../options/input-options.js';
import { megabytes, type Reporter } from '../reporter.js';
import { couldBeDate } from '../scanning/dates.js';
import { RecordScanner } from '../scanning/record-scanner.js';
import { LongReader } from './long-reader.js';
import type { RecognisedFile } from './recognise.js';
import type { RowCollector } from './row-collector.js';
import { RowLedger } from './row-ledger.js';
import type { RowReader } from './row-reader.js';
import { WideReader } from './wide-reader.js';

/** Between such slices the event loop runs, for signals, heartbeats and the dashboard. */
const RECORDS_PER_SLICE = 4096;

export interface FileJob {
  readonly options: ProducerOptions;
  readonly reporter: Reporter;
  readonly signal: AbortSignal;
}

/** Adds a file's rows to an edition, and returns the account of them. */
export async function readFile(file: RecognisedFile, plan: Plan, rows: RowCollector, job: FileJob): Promise<RowLedger> {
  const { input, path, delimiter, firstRow } = file;
  const startsRow = rowStartTest(file, plan);
  const scanner = new RecordScanner({ path, delimiter, from: firstRow, location: input.location, startsRow });
  try {
    const ledger = new RowLedger(file, scanner, rows);
    const context = { file, options: job.options, ledger, rows };
    const reader = plan.kind === 'long' ? new LongReader(plan, context) : new WideReader(plan, context);
    rows.startFile(input.name);
    while (readSlice(scanner, reader, ledger)) {
      const done = scanner.position.offset;
      job.reporter.progress({ task: `reading ${input.name}`, done, total: scanner.fileBytes, detail: megabytes(done) });
      await setImmediate();
      job.signal.throwIfAborted();
    }
    reader.finish();
    ledger.refuseIfUnfit();
    return ledger;
  } finally {
    scanner.close();
  }
}

/** Whether there may be more. */
function readSlice(scanner: RecordScanner, reader: RowReader, ledger: RowLedger): boolean {
  const { cells } = scanner;
  for (let records = 0; records < RECORDS_PER_SLICE; records++) {
    if (!scanner.next()) return false;
    if (cells.hasOpenQuote) ledger.note('open_quote', `a quote is never closed. The row: ${scanner.recordText()}`);
    reader.read(cells);
  }
  return true;
}

/** A data row has its date in place or, in a layout with no date column, all its cells. */
function rowStartTest({ header }: RecognisedFile, plan: Plan): (cells: readonly string[]) => boolean {
  const date = plan.kind === 'long' ? plan.date : undefined;
  // The rest of a quoted cell can have as many commas as a row, but it ends on a quote that it never opened.
  const closesQuote = (cell: string): boolean => cell.endsWith('"') && cell.split('"').length % 2 === 0;
  return (cells) => {
    if (typeof date !== 'number') return cells.length >= header.namedWidth && !cells.some(closesQuote);
    if (date >= cells.length || !couldBeDate(cells[date].trim()) || cells.slice(0, date).some(closesQuote))
      return false;
    if (cells.length >= header.namedWidth) return true;
    // In a short line, a bare number is more likely part of a note than a spreadsheet's date.
    return !cells.some(closesQuote) && Number.isNaN(Number(cells[date]));
  };
}
