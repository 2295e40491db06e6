import type { Outcome } from '../../core/outcome.js';
import { instructionOf } from '../../core/remedy.js';
import { counted } from '../../core/wording.js';
import type { Refused } from '../../producer/sending/producer.js';
import { describeOutcome } from './outcomes.js';

/** A refusal, and the commit or version that it is about. */
type Named = Refused & { readonly name: string };

/** Refusals have one cause if one option gets past them, or else if they differ in numbers and commits alone. */
function causeOf({ remedy, reason }: Refused): string {
  return remedy ? Object.keys(remedy.options).join() : reason.replace(/@\w+|[\d,]+/g, '');
}

/** Holds a source's refusals back for as long as they have one cause, so that the remedy is printed once. */
export class RefusalRuns {
  private readonly runs = new Map<string | null, Named[]>();

  constructor(private readonly say: (line: string) => void) {}

  /** Takes every outcome, in order, and says whether it is a refusal, which this will print. */
  take(name: string, outcome: Outcome): boolean {
    const run = this.runs.get(outcome.source) ?? [];
    if (outcome.kind === 'refused' && run.length > 0 && causeOf(run[0]) === causeOf(outcome)) {
      run.push({ ...outcome, name });
      return true;
    }
    this.tell(run);
    this.runs.set(outcome.source, outcome.kind === 'refused' ? [{ ...outcome, name }] : []);
    return outcome.kind === 'refused';
  }

  end(): void {
    for (const run of this.runs.values()) this.tell(run);
    this.runs.clear();
  }

  private tell(run: readonly Named[]): void {
    if (run.length === 0) return;
    const [first, ...others] = run;
    const { remedy, reason } = first;
    const bare = remedy && others.length > 0 ? reason.slice(0, -remedy.advice.length) : reason;
    this.say(`${first.name} ${describeOutcome({ ...first, reason: bare })}`);
    if (others.length === 0) return;
    const more = `${counted(others.length, 'more edition')} in a row refused for the same cause, through ${run.at(-1)?.name}`;
    // A limit must be high enough for the worst of them.
    const needs = run.map((one) => one.remedy?.options ?? {});
    const options = needs.reduce((one, other) => (Number(other.maxBadRows) > Number(one.maxBadRows) ? other : one));
    this.say(`  ${more}${remedy ? `. To get past it, ${instructionOf({ ...remedy, options })}` : ''}`);
  }
}
