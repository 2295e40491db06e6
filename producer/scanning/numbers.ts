import type { DecimalMark } from '../options/reading-options.js';

/** A cell's value under each decimal mark; NaN where that reading is impossible. */
export type NumberReading = Readonly<Record<DecimalMark, number>>;

/** Thousands come in threes, or in India's twos with a last three. */
function numberPattern(decimal: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:${thousands}\\d{3})+|[1-9]\\d?(?:${thousands}\\d\\d)+${thousands}\\d{3}`;
  return new RegExp(`^(?=.*\\d)(\\d*|${grouped})(?:${decimal}(\\d*))?(e[+-]?\\d+)?$`, 'i');
}

const PATTERNS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': numberPattern('\\.', "[, '’]"),
  ',': numberPattern(',', "[. '’]"),
};
/** Most decimals, which need no further work: a point can separate thousands only before three digits. */
const PLAIN_DECIMAL = /^(?:0\.\d{1,40}|\d{1,15}\.(?:\d\d?|\d{4,40}))$/;
const LONGEST_NUMBER = 64;
const SIGNED = /^(?:[-−–] ?(.+)|\((.+)\)|(.+)[-−])$/;
const MISSING = /^(?:|na|n\/a|nan|null|[-.*]|(?:[<>]=?|[≤≥]) ?\d[\d.,]*)$/i;

/** Whether a cell says that there is no value. A bound such as `<5` stands for one that was withheld. */
export function marksMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** A rough test, which needs no decimal mark. */
export function looksNumeric(cell: string): boolean {
  return /^[-+]?\d[\d.,]*(e[-+]?\d+)?%?$/i.test(cell);
}

/** A number of people, or NaN. Nobody gives those three decimals, so `1.234` needs no decimal mark to be named. */
export function readPopulation(cell: string): number {
  const reading = readNumber(cell, false);
  return Math.max(reading['.'] || 0, reading[','] || 0) || Number.NaN;
}

export function readNumber(cell: string, wholeOnly: boolean): NumberReading {
  if (!wholeOnly && PLAIN_DECIMAL.test(cell)) return { '.': Number(cell), ',': Number.NaN };
  // Folding makes full-width digits plain, but would also turn a footnote's ² into one more digit.
  const text = cell.length > LONGEST_NUMBER || /\p{No}/u.test(cell) ? '' : cell.normalize('NFKC');
  const signed = SIGNED.exec(text);
  const magnitude = signed ? (signed[1] ?? signed[2] ?? signed[3]) : text.replace(/^\+/, '');
  const under = (mark: DecimalMark): number => {
    const parts = PATTERNS[mark].exec(magnitude);
    // Nobody groups thousands before an exponent.
    if (!parts || (parts[3] && /\D/.test(parts[1]))) return Number.NaN;
    const value = Number(`${parts[1].replace(/\D/g, '')}.${parts[2] ?? ''}${parts[3] ?? ''}`);
    if (!(value <= Number.MAX_SAFE_INTEGER) || (wholeOnly && !Number.isInteger(value))) return Number.NaN;
    return signed ? 0 - value : value;
  };
  return { '.': under('.'), ',': under(',') };
}
