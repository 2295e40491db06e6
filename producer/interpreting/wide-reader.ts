import type { Day } from '../../core/calendar.js';
import type { WidePlan } from '../layouts/layout.js';
import { MAX_NAME_LENGTH } from '../limits.js';
import type { Cells } from '../scanning/cells.js';
import { CellReader } from './cell-reader.js';
import { cellsInColumns } from './cells-in-columns.js';
import type { ReadingContext, RowReader } from './row-reader.js';

/** A long layout's totals have no date, but here they would pass for one more place. */
const TOTALS_ROW = /^(grand )?(total|totals|totale|sum):?$/i;

/** Reads a file that has a record for each place and a column for each day. Each cell is a row. */
export class WideReader implements RowReader {
  private readonly cellReader: CellReader;
  private readonly columns: ReadonlyArray<{ readonly column: number; readonly day: Day }>;
  private readonly badColumns: ReadonlyArray<{ readonly column: number; readonly day: Day }>;
  private readonly number = new Float64Array(1);
  private places = 0;

  constructor(
    private readonly plan: WidePlan,
    private readonly context: ReadingContext,
  ) {
    const { file } = context;
    const { names } = file.header;
    this.cellReader = new CellReader(context, {
      dates: () => plan.dayColumns.map((column) => names[column]),
      numbers: () => cellsInColumns(file, plan.dayColumns, true),
    });
    const all = plan.dayColumns.map((column) => ({ column, day: this.cellReader.day(names[column]) }));
    this.columns = all.filter(({ day }) => this.cellReader.isPlausible(day));
    this.badColumns = all.filter(({ day }) => !this.cellReader.isPlausible(day));
  }

  read(cells: Cells): void {
    const { ledger, rows, file } = this.context;
    const rowsInRecord = this.plan.dayColumns.length;
    if (!ledger.checkWidth(cells, false, rowsInRecord)) return;
    if (
      cells.text(this.plan.dayColumns[0]) === file.header.names[this.plan.dayColumns[0]] &&
      ledger.skipIfHeader(cells)
    ) {
      return;
    }
    const place = this.plan.placeOf(cells);
    if (place === '' || place.length > MAX_NAME_LENGTH) {
      ledger.reject(`the place's name is empty, or longer than ${MAX_NAME_LENGTH} characters`, {}, rowsInRecord);
      return;
    }

    if (TOTALS_ROW.test(place)) {
      ledger.noteBad(`"${place}" sums the other rows, and is no place`, {});
      return;
    }

    this.places++;
    rows.noteName(place, cells.isUtf8(0, cells.count - 1));
    const key = rows.keyFor({ place });
    key.continentInRow = this.plan.continentOf(cells);
    for (const { column, day } of this.columns) {
      this.number[0] = this.cellReader.number(cells, column);
      if (!Number.isNaN(this.number[0])) {
        ledger.countGood();
        rows.add(day, key, cells.line, this.number);
      } else if (cells.text(column) === '') {
        ledger.noteBlank(column, { place, day });
      } else {
        ledger.noteBad(`${file.header.names[column]}: ${this.cellReader.whyNoNumber(cells.text(column))}`, {
          place,
          day,
        });
      }
    }
  }

  finish(): void {
    const { ledger, file } = this.context;
    for (const { column, day } of this.badColumns) {
      const cause = this.cellReader.whyImplausible(day, file.header.names[column]);
      ledger.noteBad(`column ${column + 1} is set aside: ${cause}`, {}, this.places, file.header.line);
    }
  }
}
