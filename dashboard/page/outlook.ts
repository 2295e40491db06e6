import type { Outlook, Trend } from '../api-types.js';
import { el } from './dom.js';
import { formatChange } from './format.js';

// How the page words the table `outlook`.

export const TREND_WORDS: Readonly<Record<Trend, string>> = {
  rising: 'Rising',
  steady: 'Steady',
  falling: 'Falling',
  unclear: 'Unclear',
  zero: 'At zero',
  old: 'Old',
};

const ARROWS: Partial<Record<Trend, string>> = { rising: '▲\u00a0', falling: '▼\u00a0' };

/** The percentile from which each word holds. */
export const LEVELS = [
  [0, 'Very low'],
  [10, 'Low'],
  [25, 'Usual'],
  [75, 'High'],
  [90, 'Very high'],
] as const;

export const levelOf = (percentile: number): number => LEVELS.findLastIndex(([from]) => percentile >= from);

export const trendWord = (trend: Trend): string => `${ARROWS[trend] ?? ''}${TREND_WORDS[trend]}`;

/** A word, and beneath it the growth that it rests on or why it is unclear. `unit` follows the growth. */
export function trendPhrase({ trend, trend_pct, reason }: Outlook, unit = ''): HTMLElement[] {
  if (trend === null) return [];
  const detail = reason ?? (trend_pct === null ? '' : `${formatChange(trend_pct)}${unit}`);
  return [el('span', { className: 'trend' }, trendWord(trend)), el('small', {}, detail)];
}

/** A word, and beneath it the percentile. That is rounded down, so that 99.6 does not read as 100. */
export function levelPhrase({ percentile }: Outlook, unit = ''): HTMLElement[] {
  if (percentile === null) return [];
  const detail = percentile === 100 ? 'the highest' : `above\u00a0${Math.floor(percentile)}%${unit}`;
  return [el('span', {}, LEVELS[levelOf(percentile)][1]), el('small', {}, detail)];
}
