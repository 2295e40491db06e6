import type { Day } from '../log/calendar.js';
import type { DateOrder } from './reading/dates.js';
import type { DecimalMark } from './reading/numbers.js';

/** A user's own source: its name and the columns that hold it. */
export interface OwnSource {
  readonly name: string;
  readonly date: string;
  readonly value: string;
  readonly place?: string;
  readonly continent?: string;
  readonly cumulative: boolean;
}

/** What decides the rows that a file's bytes give. */
export interface ReadingOptions {
  readonly own?: OwnSource;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly encoding?: string;
  readonly until?: Day;
}

export interface ProducerOptions extends ReadingOptions {
  readonly strict?: boolean;
  readonly acceptShrink?: boolean;
  readonly publishedAt?: string;
  readonly daysPerSecond?: number;
  readonly synthetic?: boolean;
}
