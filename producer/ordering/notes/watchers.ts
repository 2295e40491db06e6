import { counted } from '../../../core/wording.js';
import type { EditionDraft } from '../../interpreting/plan-editions.js';
import type { DayInspector } from '../day-inspector.js';
import type { Shaping } from '../day-shaper.js';
import { isNamedBy } from '../dictionary.js';
import { RenamedPlaces } from './renamed-places.js';
import { UnflaggedTotals } from './unflagged-totals.js';
import { UnmarkedSums } from './unmarked-sums.js';
import type { Watcher } from './watcher.js';

/** The checks that this edition's values call for. A built-in source of counts needs none of its own. */
export function watchersOf(
  { files, options }: EditionDraft,
  { rows, rules }: Shaping,
  inspector: DayInspector,
): Watcher[] {
  const falls: Watcher = {
    kind: 'falls',
    finding() {
      const effect = rules.cumulative ? 'A fall gives the value 0' : 'Their changes stay negative';
      return inspector.falls > 0
        ? `${counted(inspector.falls, 'running total')} fell (see the table data_issue). ${effect}`
        : undefined;
    },
  };
  const watchers = [falls];
  if (rules.cumulative) watchers.push(new RenamedPlaces(rows.keys));
  if (!files[0].layout.isOwn || options.level) return watchers;
  if (!rules.cumulative && !rules.fillsZeros) watchers.push(new UnflaggedTotals(rows.keys.length));
  const unmarked = rows.keys.filter((key) => !options.totalPlace?.some((name) => isNamedBy(key, name)));
  if (unmarked.length > 2) watchers.push(new UnmarkedSums(rows.keys.length, unmarked));
  return watchers;
}
