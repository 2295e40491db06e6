import { datePlanOf, type Plan, plannedColumnsOf } from '../layouts/layout.js';
import type { Note } from '../note.js';
import type { DateOrder } from '../options/date-order.js';
import type { DecimalMark, FileSettings } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { decideDateOrder, decideDecimalMark, type Verdict } from '../scanning/conventions.js';
import type { RecognisedFile } from './recognise.js';
import { rowShapeOf } from './row-shape.js';
import { cellsInColumns } from './survey-file.js';

export const DATE_FORMATS: Readonly<Record<DateOrder, string>> = {
  dmy: 'DD/MM/YYYY',
  mdy: 'MM/DD/YYYY',
  ymd: 'YY/MM/DD',
};

export interface PlannedFile extends RecognisedFile {
  readonly plan: Plan;
}

export function planned(files: readonly RecognisedFile[]): Promise<PlannedFile[]> {
  return Promise.all(files.map(async (file) => ({ ...file, plan: await file.layout.plan(file.header) })));
}

/**
 * Whether some files put the day or the month first, and which decimal mark they use. Each is decided once, by a survey
 * of them all, when the first cell that depends on it comes up. A tidy file needs no survey.
 */
export class Spelling {
  readonly notes: Note[] = [];
  private order: Verdict<DateOrder> | undefined;
  private mark: Verdict<DecimalMark | 'thousands'> | undefined;

  constructor(
    private readonly files: readonly PlannedFile[],
    private readonly options: FileSettings,
  ) {}

  /** `location` is the file that needs to know. */
  dateOrder(location: string): DateOrder {
    if (this.options.dateFormat) return this.options.dateFormat;
    this.order ??= this.surveyDates(location);
    if (this.order.kind === 'decided') return this.order.choice;
    const flags = this.order.choices.map((order) => `--date-format ${DATE_FORMATS[order]}`).join(' or ');
    const cause = `dates such as "${this.order.example}" can be read in more than one order, and none in the file tells which`;
    throw new Refusal(location, `${cause}. Add ${flags}`);
  }

  decimalMark(location: string): DecimalMark | 'thousands' {
    if (this.options.decimal) return this.options.decimal;
    this.mark ??= this.surveyNumbers(location);
    if (this.mark.kind === 'decided') return this.mark.choice;
    throw new Refusal(
      location,
      `the mark in numbers such as "${this.mark.example}" could separate decimals or thousands, and the file does not ` +
        'tell which. Name the decimal mark with --decimal . or --decimal ,',
    );
  }

  private surveyDates(location: string): Verdict<DateOrder> {
    const headers = this.files.flatMap(({ plan, header }) =>
      plan.kind === 'column-per-day' ? plan.valueColumns.map((column) => header.names[column]) : [],
    );
    const cells = this.cellsIn(
      ({ plan }) => [datePlanOf(plan).date, plan.version].filter((one) => one !== undefined),
      false,
    );
    const verdict = decideDateOrder([...headers, ...new Set(cells)], this.files[0].layout.dateOrder);
    if (verdict.kind === 'decided')
      this.noteIfSlight(verdict, `${location}: dates are read as ${DATE_FORMATS[verdict.choice]}`, '--date-format');
    return verdict;
  }

  private surveyNumbers(location: string): Verdict<DecimalMark | 'thousands'> {
    const { isOwn } = this.files[0].layout;
    const verdict = decideDecimalMark(
      this.cellsIn(({ plan }) => plannedColumnsOf(plan).values, true),
      !isOwn,
    );
    if (verdict.kind === 'decided') {
      this.noteIfSlight(verdict, `${location}: "${verdict.choice}" is read as the decimal mark`, '--decimal');
      return verdict;
    }
    // Nobody writes a count with three decimals.
    if (!isOwn) return { kind: 'decided', choice: 'thousands' };
    const inAllColumns = decideDecimalMark(
      this.cellsIn(({ header }) => [...header.names.keys()], true),
      false,
    );
    if (inAllColumns.kind !== 'decided') return verdict;
    const { choice } = inAllColumns;
    const text =
      `${location}: "${verdict.example}" is read with "${choice}" as the decimal mark, as in other columns; ` +
      `if it separates thousands, add --decimal ${choice === '.' ? ',' : '.'}`;
    this.notes.push({ kind: '--decimal', text });
    return inAllColumns;
  }

  private *cellsIn(columnsOf: (file: PlannedFile) => readonly number[], skipIntegers: boolean): Generator<string> {
    for (const file of this.files) {
      const columns = columnsOf(file);
      if (columns.length > 0)
        yield* cellsInColumns(file, columns, skipIntegers, rowShapeOf(file, file.plan, []).leastWidth);
    }
  }

  private noteIfSlight({ onlyBecauseOf }: { readonly onlyBecauseOf?: string }, what: string, flag: string): void {
    if (onlyBecauseOf === undefined) return;
    this.notes.push({
      kind: flag,
      text: `${what}, only because of "${onlyBecauseOf}"; if that is a typo, add ${flag}`,
    });
  }
}
