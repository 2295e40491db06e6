import type { Overview } from '../../api-types.js';
import { notLoaded } from '../figure.js';

export interface View {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** Whether it is drawn again when the database changes. */
  readonly isLive: boolean;
  /** Each block needs an id that is the same from one drawing to the next. */
  render(overview: Overview): Promise<HTMLElement[]>;
}

export function seriesSources(overview: Overview): string[] {
  return overview.sources.filter(({ is_series }) => is_series).map(({ source }) => source);
}

export function noSeries(overview: Overview): HTMLElement[] {
  return [
    notLoaded(overview, {
      title: 'No daily series',
      needs: 'a source with a value for each place and day',
      command: 'epistream replay ecdc',
    }),
  ];
}

export function hasAny(overview: Overview, sources: readonly string[]): boolean {
  return overview.sources.some(({ source }) => sources.includes(source));
}
