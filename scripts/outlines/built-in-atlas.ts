import { createRequire } from 'node:module';
import type { Feature } from 'geojson';
import { type Area, type Atlas, featuresOf, isArea } from '../../dashboard/outlines/atlas.js';

export interface BuiltInAtlas extends Omit<Atlas, 'namings'> {
  readonly places: ReadonlyArray<{ readonly area: Area; readonly names: readonly string[] }>;
  readonly borders?: readonly Area[];
}

export type NamedFeature = Feature<Area, { readonly name: string }>;

/** One object of a TopoJSON file in a package. */
export function featuresIn(file: string, object: string): NamedFeature[] {
  const features = featuresOf(createRequire(import.meta.url)(file), object);
  return features.filter(({ geometry }) => isArea(geometry)) as NamedFeature[];
}

/** Reads `a=x|y; b=z` as the names `x` and `y` for `a`, and `z` for `b`. */
export function nameTable(text: string): Map<string, string[]> {
  const entries = text.split(';').map((entry) => entry.trim().split('='));
  return new Map(entries.map(([key, names]) => [key, names.split('|')]));
}
