import type { Day } from '../../core/calendar.js';
import type { LongPlan } from '../layouts/layout.js';
import type { Cells } from '../scanning/cells.js';
import { RecordReader } from './record-reader.js';
import type { KeyDraft, Lack } from './row-collector.js';
import type { ReadingContext } from './row-reader.js';

/** Reads a file that has one row to a record. */
export class LongReader extends RecordReader {
  private readonly measures: LongPlan['measures'];
  /** For each of the file's measures, its place among the edition's. */
  private readonly slots: readonly number[];
  private readonly numbers: Float64Array;
  private readonly twins: Array<{ hidden: number; shown: number; differ: boolean }>;

  constructor(plan: LongPlan, context: ReadingContext) {
    super(plan, context);
    const { file, rows } = context;
    this.measures = plan.measures;
    this.slots = plan.measures.map((measure) => rows.measures.indexOf(measure.name));
    this.numbers = new Float64Array(rows.measures.length).fill(plan.isLineList ? 1 : Number.NaN);
    this.twins = file.header.twins().map((twin) => ({ ...twin, differ: false }));
  }

  override finish(): void {
    const { ledger, file } = this.context;
    for (const { shown, differ } of this.twins) {
      const detail = `the column ${file.header.names[shown]} is named twice; the last one is used`;
      ledger.note(differ ? 'conflict' : 'duplicate', detail, {}, file.header.line);
    }
  }

  protected readValues(cells: Cells, key: KeyDraft, day: Day): void {
    const { ledger, rows } = this.context;
    this.keys.readPopulation(cells, key, day);
    const lack = this.readNumbers(cells, key, day);
    if (lack) {
      rows.addWithoutValue(day, key, lack);
      return;
    }
    for (const twin of this.twins) {
      twin.differ ||= twin.shown < cells.count && cells.text(twin.hidden) !== cells.text(twin.shown);
    }
    ledger.countGood();
    rows.add(day, key, cells.line, this.numbers);
  }

  /** Why the row lacks a number that it needs, if it does. That is also recorded as an issue. */
  private readNumbers(cells: Cells, { place }: KeyDraft, day: Day): Lack | undefined {
    const { measures, cellReader } = this;
    const { ledger } = this.context;
    let blank = -1;
    for (let index = 0; index < measures.length; index++) {
      const { column, need } = measures[index];
      const number = cellReader.value(cells, column);
      this.numbers[this.slots[index]] = number;
      if (!Number.isNaN(number) || need === 'spare') continue;
      if (!cellReader.isMissing(cells, column)) {
        ledger.reject(cellReader.valueFault(cells, column), { place, day });
        return 'bad';
      }
      if (need !== 'optional' && blank < 0) blank = column;
    }
    if (blank >= 0) ledger.noteBlank(blank, { place, day });
    return blank < 0 ? undefined : 'missing';
  }
}
