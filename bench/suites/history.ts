import { statSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryOf, walking } from '../histories.js';
import { NARROW, REGIONS_WITH_NOTES, WEEKLY } from '../history-shapes.js';
import { describe, measure, race, ratio } from '../measure.js';
import type { Workbench } from '../workbench.js';

/** `history` of generated repositories, or of real ones; beside another checkout of epistream, if one is given. */
export function history(bench: Workbench): void {
  const { baseline, history: real } = bench.options;
  const walks = real
    ? real.map((args) => ({ description: args, args: args.split(' ') }))
    : [NARROW, WEEKLY, REGIONS_WITH_NOTES].map((shape, index) => ({
        description: shape.description,
        args: repositoryOf(bench.path(`history-${index}.git`), shape),
      }));
  const db = bench.path('history.db');
  const size = (): string => `a database of ${(statSync(db).size / 1e6).toFixed(1)} MB`;
  for (const { description, args } of walks) {
    const [ours] = race([walking(args, db)], bench.runs);
    console.log(`${description}\n  ${describe(ours)}; ${size()}`);
    if (!baseline) continue;
    const theirs = measure(walking(args, db, [process.execPath, join(baseline, 'dist/cli/main.js')]));
    console.log(
      `  the baseline, once: ${describe(theirs)}; ${size()}; ours is ${ratio(theirs.seconds, ours.seconds)} as fast`,
    );
  }
}
