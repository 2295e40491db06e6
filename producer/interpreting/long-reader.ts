import { type Day, dayFromParts } from '../../core/calendar.js';
import type { LongPlan } from '../layouts/layout.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import { CellReader } from './cell-reader.js';
import { cellsInColumns } from './cells-in-columns.js';
import { KeyReader } from './key-reader.js';
import { type KeyDraft, UNDATED } from './row-collector.js';
import type { ReadingContext, RowReader } from './row-reader.js';

/** Reads a file that has one row to a record. */
export class LongReader implements RowReader {
  private readonly cellReader: CellReader;
  private readonly keys: KeyReader;
  private readonly dates: CellCache<Day> | undefined;
  private readonly width: number;
  /** For each of the file's measures, its place among the edition's. */
  private readonly slots: readonly number[];
  private readonly numbers: Float64Array;
  private readonly twins: Array<{ hidden: number; shown: number; differ: boolean }>;

  constructor(
    private readonly plan: LongPlan,
    private readonly context: ReadingContext,
  ) {
    const { file, rows } = context;
    const dateColumns = plan.date === undefined ? [] : [plan.date];
    const numberColumns = plan.measures.map((measure) => measure.column);
    this.cellReader = new CellReader(context, {
      dates: () => cellsInColumns(file, dateColumns, false),
      numbers: () => cellsInColumns(file, numberColumns, true),
    });
    this.keys = new KeyReader(plan, file.header, rows);
    if (plan.date !== undefined) this.dates = new CellCache(plan.date, (text) => this.cellReader.day(text));
    this.width = file.header.namedWidth;
    this.slots = plan.measures.map((measure) => rows.measures.indexOf(measure.name));
    this.numbers = new Float64Array(rows.measures.length).fill(Number.NaN);
    this.twins = file.header.twins().map((twin) => ({ ...twin, differ: false }));
  }

  read(cells: Cells): void {
    const { ledger, rows } = this.context;
    if (cells.count !== this.width && !ledger.checkWidth(cells, this.plan.keepsSurplus?.(cells) ?? false)) return;

    const key = this.keys.read(cells);
    if (key === null) return;
    const day = this.readDay(cells);
    if (day !== UNDATED && !this.cellReader.isPlausible(day)) {
      const place = typeof key === 'string' ? undefined : key.place;
      ledger.reject(this.cellReader.whyImplausible(day, this.dateText(cells)), { place });
    } else if (typeof key === 'string') {
      ledger.reject(key, day === UNDATED ? {} : { day });
    } else if (this.readNumbers(cells, key, day)) {
      for (const twin of this.twins) twin.differ ||= cells.text(twin.hidden) !== cells.text(twin.shown);
      ledger.countGood();
      rows.add(day, key, cells.line, this.numbers);
    }
  }

  finish(): void {
    const { ledger, file } = this.context;
    for (const { shown, differ } of this.twins) {
      const detail = `the column ${file.header.names[shown]} is named twice; the last one is used`;
      ledger.note(differ ? 'conflict' : 'duplicate', detail, {}, file.header.line);
    }
  }

  private readDay(cells: Cells): Day {
    const parts = this.plan.dateParts;
    if (parts && cells.ends[parts.year] > cells.starts[parts.year]) {
      const reader = this.cellReader;
      return dayFromParts(
        reader.number(cells, parts.year),
        reader.number(cells, parts.month),
        reader.number(cells, parts.day),
      );
    }
    return this.dates ? this.dates.read(cells) : UNDATED;
  }

  private dateText(cells: Cells): string {
    const { date = 0, dateParts: parts } = this.plan;
    const columns = parts && cells.text(parts.year) !== '' ? [parts.day, parts.month, parts.year] : [date];
    return columns.map((column) => cells.text(column)).join('/');
  }

  /** Whether the row has all the numbers it needs. If not, the ledger has been told why. */
  private readNumbers(cells: Cells, { place }: KeyDraft, day: Day): boolean {
    const { measures } = this.plan;
    const { ledger, file } = this.context;
    let blank = -1;
    for (let index = 0; index < measures.length; index++) {
      const { column, need } = measures[index];
      const number = this.cellReader.number(cells, column);
      this.numbers[this.slots[index]] = number;
      if (!Number.isNaN(number) || need === 'spare') continue;
      const text = cells.text(column);
      if (text !== '') {
        ledger.reject(`${file.header.names[column]}: ${this.cellReader.whyNoNumber(text)}`, identify(place, day));
        return false;
      }
      if (need !== 'optional' && blank < 0) blank = column;
    }
    if (blank >= 0) ledger.noteBlank(blank, identify(place, day));
    return blank < 0;
  }
}

function identify(place: string, day: Day): { place: string; day?: Day } {
  return day === UNDATED ? { place } : { place, day };
}
