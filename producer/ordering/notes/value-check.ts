import type { ShapedDay } from '../day-shaper.js';

/** Watches an edition's values as they are sent, for signs that the options do not describe its files. */
export interface ValueCheck {
  /** The kind of its note. */
  readonly kind: string;
  watch?(shaped: ShapedDay): void;
  /** The note, if there is one, once every day has been watched. */
  finding(): string | undefined;
}
