import { entryOf } from '../../core/collections.js';
import type { Outcome } from '../../core/outcome.js';
import { counted } from '../../core/wording.js';
import type { VersionStep } from '../../producer/sending/producer.js';
import type { Messages } from './messages.js';
import { describeOutcome } from './outcomes.js';
import { RefusalRuns } from './refusal-runs.js';

/** A version's time, or its date if it has none. */
const nameOfVersion = ({ publishedAt }: VersionStep): string => publishedAt.replace('T00:00:00Z', '');

/** What a line of a log ends with, if it is about one of an input's versions. */
export const aboutVersion = (version: VersionStep | undefined): string =>
  version ? ` (the version of ${nameOfVersion(version)})` : '';

/** Sums up a run through commits or versions. `published` has the time of each edition that loaded. */
export function loadSummary(published: readonly string[], refused: number): string {
  const skipped = refused > 0 ? `, ${refused} refused and skipped` : '';
  const span = published.length > 0 ? `; published from ${published[0]} to ${published.at(-1)}` : '';
  return `${counted(published.length, 'edition')} loaded${skipped}${span}`;
}

/** Prints a line for each outcome, but for an input's many versions only the refusals, a summary and the last. */
export class VersionLog {
  private readonly refusals: RefusalRuns;
  private readonly tallies = new Map<string | null, { loaded: string[]; refused: number }>();

  constructor(private readonly messages: Messages) {
    this.refusals = new RefusalRuns((line) => messages.say(line));
  }

  tell(outcome: Outcome, version: VersionStep | undefined): void {
    if (!version) {
      this.messages.say(describeOutcome(outcome));
      return;
    }
    const name = nameOfVersion(version);
    const tally = entryOf(this.tallies, outcome.source, () => ({ loaded: [], refused: 0 }));
    const isRefused = this.refusals.take(name, outcome);
    if (isRefused) tally.refused++;
    if (outcome.kind === 'loaded') tally.loaded.push(name);
    if (!version.isLast) return;

    this.tallies.delete(outcome.source);
    this.refusals.end();
    const { loaded, refused } = tally;
    if (loaded.length + refused > 1) this.messages.say(`${outcome.source}: ${loadSummary(loaded, refused)}`);
    this.messages.say(isRefused ? `The newest version, of ${name}, did not load` : describeOutcome(outcome));
  }
}
