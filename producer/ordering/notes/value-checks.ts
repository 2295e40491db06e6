import { counted } from '../../../core/wording.js';
import type { EditionDraft } from '../../interpreting/plan-editions.js';
import type { DayInspector } from '../day-inspector.js';
import type { Shaping } from '../day-shaper.js';
import { isNamedBy } from '../dictionary.js';
import { RenamedPlaces } from './renamed-places.js';
import { UnflaggedTotals } from './unflagged-totals.js';
import { UnmarkedSums } from './unmarked-sums.js';
import type { ValueCheck } from './value-check.js';

/** The checks that this edition's values call for. A built-in source of counts needs none of its own. */
export function valueChecksOf(
  { files, options }: EditionDraft,
  { rows, rules }: Shaping,
  inspector: DayInspector,
): ValueCheck[] {
  const falls: ValueCheck = {
    kind: 'falls',
    finding() {
      const effect = rules.cumulative ? 'A fall gives the value 0' : 'Their changes stay negative';
      return inspector.falls > 0
        ? `${counted(inspector.falls, 'running total')} fell (see the table data_issue). ${effect}`
        : undefined;
    },
  };
  const checks = [falls];
  if (rules.cumulative) checks.push(new RenamedPlaces(rows.keys));
  if (!files[0].layout.isOwn || options.level) return checks;
  if (!rules.cumulative && !options.count) checks.push(new UnflaggedTotals(rows.keys.length));
  const unmarked = rows.keys.filter((key) => !options.totalPlace?.some((name) => isNamedBy(key, name)));
  if (unmarked.length > 2) checks.push(new UnmarkedSums(rows.keys.length, unmarked));
  return checks;
}
