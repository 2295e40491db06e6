import { BUILT_IN_SOURCES } from './built-in-sources.js';
import { type Cadence, type EditionHeader, SERIES_MEASURE, type SeriesDescription } from './edition.js';

/** How the recent past of a series is counted. */
export interface Steps {
  /** The days from one value to the next. A value's lag is its steps before an edition's last day. */
  readonly days: number;
  readonly perWeek: number;
  /** The lag from which a value is no longer expected to change. */
  readonly horizon: number;
}

/** A row of the table `series`. */
export interface Series {
  readonly source: string;
  readonly title: string | null;
  readonly unit: string | null;
  readonly cadence: Cadence;
  readonly is_level: number;
  readonly credit: string | null;
  readonly horizon: number;
}

export function stepsOf({ cadence, horizon }: SeriesDescription): Steps {
  return cadence === 'weekly'
    ? { days: 7, perWeek: 1, horizon: horizon ?? 4 }
    : { days: 1, perWeek: 7, horizon: horizon ?? 14 };
}

export function isSeries(header: EditionHeader): boolean {
  return header.measures[0] === SERIES_MEASURE;
}

export function seriesOf(header: EditionHeader): Series {
  const { source, cadence = 'daily', isLevel } = header;
  const label = (name: 'title' | 'unit' | 'credit'): string | null =>
    header[name] ?? BUILT_IN_SOURCES.get(source)?.[name] ?? null;
  const [title, unit, credit] = [label('title'), label('unit'), label('credit')];
  return { source, title, unit, cadence, is_level: isLevel ? 1 : 0, credit, horizon: stepsOf(header).horizon };
}
