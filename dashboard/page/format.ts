import { counted } from '../../core/wording.js';

const LOCALE = 'en-GB';
const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const signed = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0, signDisplay: 'exceptZero' });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const exact = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 10 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const dayFormat = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', day: 'numeric', month: 'short', year: 'numeric' });
const monthFormat = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', month: 'long', year: 'numeric' });

export function formatNumber(value: number | null): string {
  if (value === null) return 'no value';
  return (Math.abs(value) >= 100 ? whole : threeDigits).format(value);
}

export const formatPercent = (value: number | null): string =>
  value === null ? 'no value' : `${formatNumber(value)}%`;
export const formatChange = (percent: number): string => `${signed.format(percent).replace('-', '−')}%`;
export const formatExactly = (value: number): string => (Number.isInteger(value) ? whole : exact).format(value);
export const formatTick = (value: number): string => compact.format(value);
export const formatDay = (date: string): string => dayFormat.format(new Date(date));
export const formatMonth = (month: string): string => monthFormat.format(new Date(month));
export const formatTime = (time: string): string => `${time.slice(0, 10)} ${time.slice(11, 16)}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** For searching: without accents or capitals. */
export const folded = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export function formatDuration(days: number): string {
  if (days < 90) return counted(days, 'day');
  return days < 731 ? counted(Math.round(days / 30.44), 'month') : counted(Math.round(days / 365.25), 'year');
}

export function openNote(closed: number | undefined): string {
  return closed === 0 ? ' (still open)' : '';
}
