/** A week as a cell spells it. Which days it has depends on the calendar. */
export interface SpelledWeek {
  /** Undefined if the cell has only the week's number. */
  readonly year: number | undefined;
  readonly week: number;
  /** It has a year and a `W`, so it can be nothing else. `2026-03` could be a month. */
  readonly isUnmistakable: boolean;
}

const WEEK = /^(?:(\d{4})[-/_ ]?)?((?:[ek]?w|week) ?)?(\d\d?)(?:[.,]0+)?$/i;

export function readWeek(cell: string): SpelledWeek | undefined {
  const [, year, marker, number] = WEEK.exec(cell.normalize('NFKC')) ?? [];
  const week = Number(number);
  if (!(week >= 1 && week <= 53)) return undefined;
  return { year: year ? Number(year) : undefined, week, isUnmistakable: Boolean(year && marker) };
}
