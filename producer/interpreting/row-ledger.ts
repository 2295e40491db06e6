import { type Day, dateOf } from '../../core/calendar.js';
import type { IssueKind } from '../../core/edition.js';
import { counted, shortened } from '../../core/wording.js';
import { MAX_DETAIL_LENGTH } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { Cells } from '../scanning/cells.js';
import { Header } from '../scanning/header.js';
import type { RecordScanner } from '../scanning/record-scanner.js';
import { FileAccount } from './file-account.js';
import type { RecognisedFile } from './recognise.js';
import { type RowCollector, UNDATED } from './row-collector.js';
import type { RowFault } from './row-fault.js';
import type { RowShape } from './row-shape.js';
import { cellsInColumns, recordsOf } from './survey-file.js';

/** What is known of the row that an issue is about. */
export interface RowIdentity {
  readonly place?: string;
  readonly day?: Day;
}

/** So many short rows of one width were written before a column was added. Fewer may have been cut off. */
const ROWS_THAT_MAKE_A_WIDTH = 3;

/** Accounts for every data row of one file: it is loaded, left out on purpose, or noted as an issue. */
export class RowLedger {
  readonly account: FileAccount;
  /** In a file with versions, a record's faults count towards its own version, here, and not towards the file. */
  versionAccount: FileAccount | undefined;
  private isUnnamedColumnUnused: boolean | undefined;
  private rowsByWidth: Int32Array | undefined;

  constructor(
    private readonly file: RecognisedFile,
    readonly shape: RowShape,
    private readonly scanner: RecordScanner,
    private readonly rows: RowCollector,
  ) {
    this.account = new FileAccount(file.input.location);
  }

  countGood(): void {
    this.account.good++;
    if (this.versionAccount) this.versionAccount.good++;
  }

  note(kind: IssueKind, detail: string, identity: RowIdentity = {}, line = this.scanner.cells.line): void {
    const { place = null, day = UNDATED } = identity;
    if (this.rows.isPastCutoff(day)) return;
    this.rows.issues.add({
      kind,
      file: this.file.input.name,
      line,
      place,
      date: day === UNDATED ? null : dateOf(day),
      detail: shortened(detail, MAX_DETAIL_LENGTH),
    });
  }

  noteBlank(column: number, identity: Required<RowIdentity>): void {
    if (this.rows.isPastCutoff(identity.day)) {
      this.countGood();
      return;
    }
    this.account.blank++;
    if (this.versionAccount) this.versionAccount.blank++;
    const text = this.scanner.cells.text(column);
    this.note('blank', `${this.file.header.names[column]} is ${text === '' ? 'empty' : `"${text}"`}`, identity);
  }

  noteBad(fault: RowFault, identity: RowIdentity, rows = 1, line = this.scanner.cells.line): void {
    if (this.rows.isPastCutoff(identity.day ?? UNDATED)) return;
    if (this.versionAccount) this.account.badInVersions += rows;
    (this.versionAccount ?? this.account).addBad({ ...fault, line }, rows);
    this.note('bad_row', fault.cause, identity, line);
  }

  /** Sets the current record aside, unless it is no data row at all. `rows` is how many rows it stands for. */
  reject({ cause, ...ways }: RowFault, identity: RowIdentity = {}, rows = 1): void {
    const { cells } = this.scanner;
    if (cells.areEmptyFrom(0) || this.skipIfHeader(cells)) return;
    const fault = { cause: `${shortened(cause, 200)}. The row: ${this.scanner.recordText()}`, ...ways };
    if (!this.versionAccount && identity.day === undefined && this.shape.lacksDate(cells.texts())) {
      this.account.addUndated({ ...fault, line: cells.line }, rows);
      this.note('bad_row', fault.cause, identity);
    } else {
      this.noteBad(fault, identity, rows);
    }
  }

  /** Rejects the current record if its cells do not line up with the header. */
  checkWidth(cells: Cells, keepsSurplus: boolean, rows = 1): boolean {
    const { names, namedWidth } = this.file.header;
    const fits =
      cells.count < namedWidth
        ? cells.count >= this.shape.leastWidth && this.isUsualWidth(cells.count)
        : keepsSurplus || cells.areEmptyFrom(this.isSpilled(cells) ? namedWidth : names.length);
    if (!fits)
      this.reject({ cause: `it has ${counted(cells.count, 'cell')} where the header has ${namedWidth}` }, {}, rows);
    return fits;
  }

  skipIfHeader(cells: Cells): boolean {
    const { header, layout, input } = this.file;
    const texts = cells.texts();
    if (header.isRepeatedBy(texts)) {
      this.note('repeated_header', 'the header occurs again');
      return true;
    }
    const other = new Header(texts, cells.line);
    if (layout.columns.length === 0 || layout.columns.some((spellings) => other.find(spellings) === undefined))
      return false;
    throw new Refusal(
      `${input.location}, line ${cells.line}`,
      'a header with other columns starts here. Split the file there',
    );
  }

  private isUsualWidth(width: number): boolean {
    if (!this.rowsByWidth) {
      this.rowsByWidth = new Int32Array(this.file.header.namedWidth);
      for (const cells of recordsOf(this.file, this.shape.startsRow)) {
        if (cells.count < this.rowsByWidth.length && !cells.areEmptyFrom(0)) this.rowsByWidth[cells.count]++;
      }
    }
    return this.rowsByWidth[width] >= ROWS_THAT_MAKE_A_WIDTH;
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
}
