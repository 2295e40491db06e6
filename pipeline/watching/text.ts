import { grouped, shortened } from '../../core/wording.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { WatchedRow } from './message.js';

/** So that a message fits on a phone. */
export const ROWS_SHOWN = 5;

/** Text from the data, on one line. */
export const label = (text: WatchedRow[string], maxLength = 40): string =>
  shortened(String(text).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' '), maxLength);

/** A whole number as it is, and any other to three digits. */
export function figure(value: number): string {
  return Number.isInteger(value) || Math.abs(value) >= 100
    ? grouped(Math.round(value))
    : String(Number(value.toPrecision(3)));
}

export interface SeriesLabels {
  readonly heading: string;
  readonly unit: string | null;
  readonly isLevel: boolean;
}

export function labelsOf(snapshot: Snapshot, source: string): SeriesLabels {
  const [series] = snapshot.all<{ title: string | null; unit: string | null; is_level: number }>(
    'SELECT * FROM series WHERE source = ?',
    [source],
  );
  const heading = series?.title ? `${label(series.title, 90)} (${label(source)})` : label(source);
  return { heading, unit: series?.unit ? label(series.unit, 60) : null, isLevel: series?.is_level === 1 };
}

/** Slack reads `<…>` as a mention or a link. Mattermost reads `@name`, `~channel` and Markdown. */
const CHAT_SAFE: Readonly<Record<string, string>> = {
  ...{ '&': '&amp;', '<': '&lt;', '>': '&gt;', '*': '\u2217', '`': '\u02cb', '~': '\u223c' },
  ...{ '@': '@\u200b', '](': ']\u200b(', '://': ':\u200b//' },
};

export function chatText(lines: readonly string[]): string {
  return lines.join('\n').replace(/[&<>*`~@]|\]\(|:\/\//g, (found) => CHAT_SAFE[found]);
}
