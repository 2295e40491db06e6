import { BUILT_IN_SOURCES } from '../../core/built-in-sources.js';
import type { Overview } from '../api-types.js';

export function unitOf(source: string): string {
  return BUILT_IN_SOURCES.get(source)?.unit ?? 'units';
}

export function commandFor(source: string): string {
  return `epistream replay ${BUILT_IN_SOURCES.get(source)?.upstream ?? 'FILE'}`;
}

/** Made-up figures are never credited to a real publisher. */
export function creditFor(sources: readonly string[], overview: Overview): string {
  const credits = sources.map((name) => {
    if (overview.sources.find(({ source }) => source === name)?.synthetic)
      return 'synthetic, made up by epistream demo';
    return BUILT_IN_SOURCES.get(name)?.credit ?? `your own source “${name}”`;
  });
  return `Data: ${[...new Set(credits)].join('; ')}`;
}
