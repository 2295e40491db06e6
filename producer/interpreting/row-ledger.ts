import { type Day, dateOf } from '../../core/calendar.js';
import type { IssueKind } from '../../core/edition.js';
import { counted, grouped, shortened } from '../../core/wording.js';
import { MAX_BAD_ROW_PERCENT, MAX_DETAIL_LENGTH } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { Cells } from '../scanning/cells.js';
import { Header } from '../scanning/header.js';
import type { RecordScanner } from '../scanning/record-scanner.js';
import { cellsInColumns } from './cells-in-columns.js';
import type { RecognisedFile } from './recognise.js';
import type { RowCollector } from './row-collector.js';

/** What is known of the row that an issue is about. */
export interface RowIdentity {
  readonly place?: string;
  readonly day?: Day;
}

/** Accounts for every data row of one file: it is loaded, left out on purpose, or noted as an issue. */
export class RowLedger {
  badRows = 0;
  /** The line and cause of the first bad row. */
  firstFault = '';
  private goodRows = 0;
  private blankRows = 0;
  private isUnnamedColumnUnused: boolean | undefined;

  constructor(
    private readonly file: RecognisedFile,
    private readonly scanner: RecordScanner,
    private readonly rows: RowCollector,
  ) {}

  countGood(): void {
    this.goodRows++;
  }

  note(kind: IssueKind, detail: string, { place, day }: RowIdentity = {}, line = this.scanner.cells.line): void {
    if (day !== undefined && this.rows.isPastCutoff(day)) return;
    this.rows.issues.add({
      kind,
      file: this.file.input.name,
      line,
      place: place ?? null,
      date: day === undefined ? null : dateOf(day),
      detail: shortened(detail, MAX_DETAIL_LENGTH),
    });
  }

  noteBlank(column: number, identity: RowIdentity): void {
    this.blankRows++;
    this.note('blank', `${this.file.header.names[column]} is empty`, identity);
  }

  noteBad(cause: string, identity: RowIdentity, rows = 1, line = this.scanner.cells.line): void {
    if (identity.day !== undefined && this.rows.isPastCutoff(identity.day)) return;
    this.badRows += rows;
    this.firstFault ||= `line ${line}: ${shortened(cause, 200)}`;
    this.note('bad_row', cause, identity, line);
  }

  /** Sets the current record aside, unless it is no data row at all. `rows` is how many rows it stands for. */
  reject(cause: string, identity: RowIdentity = {}, rows = 1): void {
    const { cells } = this.scanner;
    if (cells.areEmptyFrom(0) || this.skipIfHeader(cells)) return;
    this.noteBad(`${shortened(cause, 200)}. The row: ${this.scanner.recordText()}`, identity, rows);
  }

  /** Rejects the current record if its cells do not line up with the header. */
  checkWidth(cells: Cells, keepsSurplus: boolean, rows = 1): boolean {
    const { names, namedWidth } = this.file.header;
    if (
      cells.count >= namedWidth &&
      (keepsSurplus || cells.areEmptyFrom(this.isSpilled(cells) ? namedWidth : names.length))
    )
      return true;
    this.reject(`it has ${counted(cells.count, 'cell')} where the header has ${namedWidth}`, {}, rows);
    return false;
  }

  /** Whether a number has spilled over into the empty column that a delimiter at the end of each line makes. */
  private isSpilled(cells: Cells): boolean {
    const column = this.file.header.namedWidth;
    if (column >= cells.count || Number.isNaN(cells.plainInteger(column))) return false;
    if (this.isUnnamedColumnUnused === undefined) {
      let emptyLead = 0;
      for (const text of cellsInColumns(this.file, [column], false)) emptyLead += text === '' ? 1 : -1;
      this.isUnnamedColumnUnused = emptyLead >= 0;
    }
    return this.isUnnamedColumnUnused;
  }

  skipIfHeader(cells: Cells): boolean {
    const { header, layout, input } = this.file;
    const texts = cells.texts();
    if (header.isRepeatedBy(texts)) {
      this.note('repeated_header', 'the header occurs again');
      return true;
    }
    const other = new Header(texts, cells.line);
    if (layout.columns.some((spellings) => other.find(spellings) === undefined)) return false;
    throw new Refusal(
      `${input.location}, line ${cells.line}`,
      'a header with other columns starts here. Split the file there',
    );
  }

  refuseIfUnfit(): void {
    const { location } = this.file.input;
    const total = this.goodRows + this.blankRows + this.badRows;
    if (this.badRows * 100 > total * MAX_BAD_ROW_PERCENT) {
      const share = `${grouped(this.badRows)} of its ${counted(total, 'row')} cannot be read`;
      throw new Refusal(
        location,
        `${share}, which is over ${MAX_BAD_ROW_PERCENT}%. The first is on ${this.firstFault}`,
      );
    }
    if (total === 0) throw new Refusal(location, 'it has a header but no data rows');
  }
}
