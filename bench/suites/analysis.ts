import { fileURLToPath } from 'node:url';
import { grouped } from '../../core/wording.js';
import { describe, race, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

const COPIES = 20;
const EXAMPLE = fileURLToPath(new URL('../../examples/ears.analysis.js', import.meta.url));

/** A whole replay with the manual's example of a user's analysis, beside one without. */
export function analysis(bench: Workbench): void {
  const [input, db] = [bench.multiple(COPIES), bench.path('analysis.db')];
  const [extended, plain] = race([replaying(input, db, '--analysis', EXAMPLE), replaying(input, db)], bench.runs);
  const rate = grouped(Math.round((bench.rows.length * COPIES) / extended.seconds));
  console.log(`${COPIES}×: ${describe(extended)}, which is ${rate} rows a second; without it, ${describe(plain)}`);
}
