import { BUILT_IN_SOURCES } from '../../core/built-in-sources.js';
import type { Overview, SourceSummary } from '../api-types.js';
import { formatDay } from './format.js';

export function loadedOf(overview: Overview, names: readonly string[]): SourceSummary[] {
  return names.flatMap((name) => overview.sources.find(({ source }) => source === name) ?? []);
}

export function titleOf({ source, title }: SourceSummary): string {
  return title ?? source;
}

export function commandFor(source: string): string {
  return `epistream replay ${BUILT_IN_SOURCES.get(source)?.upstream ?? 'FILE'}`;
}

/** Made-up figures are never credited to a real publisher. */
export function creditFor(sources: readonly SourceSummary[]): string {
  const credits = sources.map(({ source, synthetic, credit }) =>
    synthetic ? 'synthetic, made up by epistream demo' : (credit ?? `the source “${source}”`),
  );
  return `Data: ${[...new Set(credits)].join('; ')}`;
}

export function editionOf({ edition, published_at }: SourceSummary): string {
  return `edition ${edition}${published_at ? ` of ${formatDay(published_at)}` : ''}`;
}
