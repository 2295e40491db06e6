import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MapOfSource } from '../api-types.js';
import type { MapFacts } from '../server/map-facts.js';
import type { Atlas } from './atlas.js';
import { matchPlaces } from './match-places.js';
import { type OwnAtlas, readShapes } from './read-shapes.js';

/** The outlines that maps can be drawn with: the user's, then those that the build put beside the page. */
export class Atlases {
  private readonly own: ReadonlyArray<Atlas & OwnAtlas>;
  private readonly builtIn: readonly Atlas[];

  constructor(
    private readonly assets: string,
    shapeFiles: readonly string[],
  ) {
    // A page that is open keeps outlines by their name, and the server may start again with others.
    const nameOf = ({ outlines }: OwnAtlas): string =>
      `shapes-${createHash('sha256').update(outlines).digest('hex').slice(0, 12)}`;
    this.own = shapeFiles.flatMap(readShapes).map((atlas) => ({ ...atlas, name: nameOf(atlas) }));
    this.builtIn = JSON.parse(readFileSync(join(assets, 'atlases.json'), 'utf8'));
  }

  mapOf({ places, allPlaces, rate_breaks }: MapFacts): MapOfSource {
    const match = matchPlaces(places, this.own, true) ?? matchPlaces(places, this.builtIn);
    if (!match) return { atlas: null, outlines: [], rate_breaks };
    const { name, credit, isPlanar } = match.atlas;
    const outlines = allPlaces.flatMap((place): Array<[string, number]> => {
      const outline = match.outlineOf(place);
      return outline === undefined ? [] : [[place, outline]];
    });
    return { atlas: { name, credit, is_planar: isPlanar }, outlines, rate_breaks };
  }

  /** The TopoJSON of the atlas with that name, if there is one. */
  outlinesOf(name: string): string | undefined {
    if (!this.builtIn.some((atlas) => atlas.name === name))
      return this.own.find((atlas) => atlas.name === name)?.outlines;
    return readFileSync(join(this.assets, 'outlines', `${name}.json`), 'utf8');
  }
}
