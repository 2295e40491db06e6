import type { Day } from '../../core/calendar.js';
import type { ColumnPerPlacePlan, LongPlan } from '../layouts/layout.js';
import type { Cells } from '../scanning/cells.js';
import { CellReader } from './cell-reader.js';
import { DayReader } from './day-reader.js';
import { KeyReader } from './key-reader.js';
import { type KeyDraft, UNDATED } from './row-collector.js';
import type { ReadingContext, RowReader } from './row-reader.js';

/** Reads a file whose records each have a place and, unless it has none at all, a date. Subclasses read the values. */
export abstract class RecordReader implements RowReader {
  protected readonly cellReader: CellReader;
  protected readonly keys: KeyReader;
  private readonly days: DayReader;
  private readonly width: number;
  private readonly keepsSurplus: LongPlan['keepsSurplus'];

  constructor(
    plan: LongPlan | ColumnPerPlacePlan,
    protected readonly context: ReadingContext,
    private readonly rowsInRecord = 1,
  ) {
    const { file, rows } = context;
    this.cellReader = new CellReader(context);
    this.keys = new KeyReader(plan, file.header, rows);
    this.days = new DayReader(plan, file.header, this.cellReader, rows);
    this.width = file.header.namedWidth;
    this.keepsSurplus = plan.kind === 'long' ? plan.keepsSurplus : undefined;
  }

  read(cells: Cells): void {
    const { ledger } = this.context;
    if (cells.count !== this.width && !ledger.checkWidth(cells, this.keepsSurplus?.(cells) ?? false, this.rowsInRecord))
      return;

    const key = this.keys.read(cells);
    if (key === null) return;
    const day = this.days.read(cells);
    if (day !== UNDATED && !this.cellReader.isPlausible(day)) {
      const place = 'cause' in key ? undefined : key.place || undefined;
      ledger.reject(this.days.faultOf(day, cells), { place }, this.rowsInRecord);
    } else if ('cause' in key) {
      ledger.reject(key, { day }, this.rowsInRecord);
    } else {
      this.readValues(cells, key, day);
    }
  }

  finish(): void {}

  protected abstract readValues(cells: Cells, key: KeyDraft, day: Day): void;
}
