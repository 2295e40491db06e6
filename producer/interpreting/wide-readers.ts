import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import { shortened } from '../../core/wording.js';
import type { ColumnPerDayPlan, ColumnPerPlacePlan } from '../layouts/layout.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import type { Cells } from '../scanning/cells.js';
import { CellReader } from './cell-reader.js';
import { joinedName, KeyReader } from './key-reader.js';
import { RecordReader } from './record-reader.js';
import type { KeyDraft } from './row-collector.js';
import type { ReadingContext, RowReader } from './row-reader.js';

/** A spreadsheet's totals, which a built-in source does not have. */
const TOTALS_ROW = /^(grand )?(total|totals|totale|sum):?$/i;

/** In a wide file, each cell of a value column is a row. */
class CellRows {
  private readonly value = new Float64Array(1);

  constructor(
    private readonly cellReader: CellReader,
    private readonly context: ReadingContext,
    private readonly remedy?: string,
  ) {}

  add(cells: Cells, column: number, key: KeyDraft, day: Day): void {
    const { cellReader, value } = this;
    const { ledger, rows } = this.context;
    value[0] = cellReader.value(cells, column);
    if (!Number.isNaN(value[0])) {
      ledger.countGood();
      rows.add(day, key, cells.line, value);
      return;
    }
    const isMissing = cellReader.isMissing(cells, column);
    rows.addWithoutValue(day, key, isMissing ? 'missing' : 'bad');
    if (isMissing) {
      ledger.noteBlank(column, { place: key.place, day });
    } else {
      const { cause, remedy, mend } = cellReader.valueFault(cells, column);
      ledger.noteBad(
        { cause, mend, remedy: [remedy, this.remedy].filter(Boolean).join('; ') },
        { place: key.place, day },
      );
    }
  }
}

/** Reads a file that has a record for each date and a column for each place. */
export class ColumnPerPlaceReader extends RecordReader {
  private readonly columns: readonly number[];
  private readonly cellRows: CellRows;
  /** A place is named by a record's `--place` cells and a column's header. By those cells, the key of each column. */
  private readonly columnKeys = new Map<KeyDraft, readonly KeyDraft[]>();

  constructor(plan: ColumnPerPlacePlan, context: ReadingContext) {
    super(plan, context, plan.valueColumns.length);
    this.columns = plan.valueColumns;
    this.cellRows = new CellRows(this.cellReader, context, '--value COLUMN, repeated, picks the columns to read');
  }

  protected readValues(cells: Cells, stem: KeyDraft, day: Day): void {
    entryOf(this.columnKeys, stem, () => this.keysOf(stem)).forEach((key, index) => {
      key.continentInRow = stem.continentInRow;
      this.keys.readPopulation(cells, key, day);
      this.cellRows.add(cells, this.columns[index], key, day);
    });
  }

  private keysOf({ nameParts, code }: KeyDraft): KeyDraft[] {
    const { file, rows } = this.context;
    return this.columns.map((column) => {
      const name = shortened(file.header.names[column], MAX_NAME_LENGTH);
      rows.noteName(name, file.isHeaderUtf8);
      return rows.keyFor({ place: joinedName([...nameParts, name]) }, [...nameParts, name], code);
    });
  }
}

/** Reads a file that has a record for each place and a column for each day. */
export class ColumnPerDayReader implements RowReader {
  private readonly cellReader: CellReader;
  private readonly keys: KeyReader;
  private readonly cellRows: CellRows;
  private readonly columns: ReadonlyArray<{ readonly column: number; readonly day: Day }>;
  private readonly badColumns: ReadonlyArray<{ readonly column: number; readonly day: Day }>;
  /** The last day that is loaded, which a record's population is taken to be of. */
  private readonly lastDay: Day;
  private places = 0;

  constructor(
    private readonly plan: ColumnPerDayPlan,
    private readonly context: ReadingContext,
  ) {
    const { file, rows } = context;
    const { names, line } = file.header;
    this.cellReader = new CellReader(context);
    this.keys = new KeyReader(plan, file.header, rows);
    this.cellRows = new CellRows(this.cellReader, context);
    const all = plan.valueColumns.map((column) => ({ column, day: this.cellReader.day(names[column], line) }));
    this.columns = all.filter(({ day }) => this.cellReader.isPlausible(day));
    this.badColumns = all.filter(({ day }) => !this.cellReader.isPlausible(day));
    this.lastDay = this.columns.reduce(
      (last, { day }) => (rows.isPastCutoff(day) ? last : Math.max(last, day)),
      this.columns[0]?.day ?? 0,
    );
  }

  read(cells: Cells): void {
    const { ledger, file } = this.context;
    const { valueColumns, continentOf } = this.plan;
    if (!ledger.checkWidth(cells, false, valueColumns.length)) return;
    if (cells.text(valueColumns[0]) === file.header.names[valueColumns[0]] && ledger.skipIfHeader(cells)) return;
    const key = this.keys.read(cells);
    if (key === null || cells.areEmptyFrom(0)) return;
    if ('cause' in key) {
      ledger.reject(key, {}, valueColumns.length);
    } else if (!file.layout.isOwn && TOTALS_ROW.test(key.place)) {
      ledger.noteBad({ cause: `"${key.place}" sums the other rows, and is no place` }, {});
    } else {
      this.places++;
      if (continentOf) key.continentInRow = continentOf(cells);
      this.keys.readPopulation(cells, key, this.lastDay);
      for (const { column, day } of this.columns) this.cellRows.add(cells, column, key, day);
    }
  }

  finish(): void {
    const { ledger, file } = this.context;
    for (const { column, day } of this.badColumns) {
      const { cause } = this.cellReader.dateFault(day, file.header.names[column]);
      ledger.noteBad({ cause: `column ${column + 1} is set aside: ${cause}` }, {}, this.places, file.header.line);
    }
  }
}
