import type { CleanDay, ReadEdition } from '../ordering/read-edition.js';
import { DATE_TESTS } from './date-tests.js';
import type { Finding, Tests } from './finding.js';
import { READING_TESTS } from './reading-tests.js';
import { replaced } from './repeated-rows.js';
import { summedTotal } from './summed-total.js';
import { unmarkedTotals } from './total-places.js';
import { ValueSummary } from './value-summary.js';
import { readingSaidBack, renamedPlace, VALUE_TESTS } from './value-tests.js';

/** Watches an edition's days go by, and then runs the tests on it. */
export class Adviser {
  /** Set once every day has gone by. */
  private values: ValueSummary | undefined;

  /** Without `isThorough` it runs only the cheap tests, as for an edition that is about to be replaced. */
  constructor(
    private readonly edition: ReadEdition,
    private readonly isThorough: boolean,
  ) {}

  *days(): Generator<CleanDay> {
    const { summary, days } = this.edition;
    const { isOwn, rules } = summary.files[0].layout;
    const values = this.isThorough && (isOwn || rules.cumulative) ? new ValueSummary(summary) : undefined;
    for (const day of days) {
      values?.add(day.shaped);
      yield day;
    }
    this.values = values;
  }

  /** In the order in which they are best mended. It leaves out the kinds to `skip`. */
  findings(skip: ReadonlySet<string> = new Set()): Finding[] {
    const { summary, notes } = this.edition;
    const full = this.values && { ...summary, values: this.values };
    const run = <Summary>(tests: Tests<Summary>, on: Summary | undefined): Finding[] =>
      Object.entries(tests).flatMap(([kind, test]) => {
        const found = on && !skip.has(kind) && test(on);
        const finding = found && (typeof found === 'string' ? { text: found } : found);
        return finding ? { ...finding, kind, text: `${summary.draft.source}: ${finding.text}` } : [];
      });
    // What a built-in source's dates and values are is known.
    const own = summary.files[0].layout.isOwn ? full : undefined;
    return [
      ...notes.filter(({ kind }) => !skip.has(kind)),
      ...run({ replaced }, summary),
      ...run(DATE_TESTS, own),
      ...run(READING_TESTS, summary),
      ...run({ summedTotal, ...VALUE_TESTS, unmarkedTotals }, own),
      ...run({ renamedPlace }, full),
    ];
  }

  /** How the values were taken, if that is to be said. */
  reading(): string | undefined {
    return this.values && readingSaidBack({ ...this.edition.summary, values: this.values });
  }
}
