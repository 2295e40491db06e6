import type { CleanDay, EditionSummary, ReadEdition } from '../ordering/read-edition.js';
import { DATE_TESTS } from './date-tests.js';
import type { Finding, FullSummary, Tests } from './finding.js';
import { READING_TESTS } from './reading-tests.js';
import { REPEAT_TESTS } from './repeated-rows.js';
import { summedTotal } from './summed-total.js';
import { unmarkedTotals } from './total-places.js';
import { ValueSummary } from './value-summary.js';
import { readingSaidBack, VALUE_TESTS } from './value-tests.js';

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

  /** In the order in which they are best mended, but for those of the kinds to `skip`. */
  findings(skip: ReadonlySet<string> = new Set()): Finding[] {
    const {
      values,
      edition: { summary, notes },
    } = this;
    const run = <Summary extends EditionSummary>(tests: Tests<Summary>, on: Summary): Finding[] =>
      Object.entries(tests).flatMap(([kind, test]) => {
        const found = !skip.has(kind) && test(on);
        const finding = typeof found === 'string' ? { text: found } : found;
        return found && finding ? { ...finding, kind, text: `${summary.draft.source}: ${finding.text}` } : [];
      });
    const isOwn = summary.files[0].layout.isOwn;
    const [dates, kinds] = isOwn
      ? [DATE_TESTS, { summedTotal, ...VALUE_TESTS, unmarkedTotals }]
      : [{}, { renamedPlace: VALUE_TESTS.renamedPlace }];
    const thorough = (tests: Tests<FullSummary>): Finding[] => (values ? run(tests, { ...summary, values }) : []);
    return [
      ...notes.filter(({ kind }) => !skip.has(kind)),
      ...run(REPEAT_TESTS, summary),
      ...thorough(dates),
      ...run(READING_TESTS, summary),
      ...thorough(kinds),
    ];
  }

  /** How the values were taken, if that is to be said. */
  reading(): string | undefined {
    const {
      values,
      edition: { summary },
    } = this;
    return values && summary.files[0].layout.isOwn ? readingSaidBack({ ...summary, values }) : undefined;
  }
}
