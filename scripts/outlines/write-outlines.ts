import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Atlas, outlinesFile } from '../../dashboard/outlines/atlas.js';
import { keyOf } from '../../dashboard/outlines/match-places.js';
import { germany, italy } from './regions.js';
import { unitedStates } from './united-states.js';
import { world } from './world.js';

/** The packages whose data the outlines are made of. */
export const OUTLINE_PACKAGES = [
  ...['world-atlas', 'us-atlas', '@svg-maps/germany', '@svg-maps/italy'],
  '@rapideditor/country-coder',
];

/** Writes a small file of outlines for each built-in atlas, and `atlases.json` with their names. */
export function writeOutlines(folder: string): void {
  mkdirSync(join(folder, 'outlines'), { recursive: true });
  const atlases = [world(), ...unitedStates(), germany(), italy()].map(({ places, borders, ...facts }): Atlas => {
    const areas = places.map(({ area }) => area);
    writeFileSync(join(folder, 'outlines', `${facts.name}.json`), outlinesFile(areas, borders));
    return { ...facts, namings: [places.map(({ names }) => [...new Set(names.map(keyOf))])] };
  });
  writeFileSync(join(folder, 'atlases.json'), JSON.stringify(atlases));
}
