import { isFailure, type Outcome } from '../../core/outcome.js';
import { counted } from '../../core/wording.js';
import type { WalkObserver } from '../../pipeline/walk-commits.js';
import type { Commit } from '../../producer/fetching/git/list-commits.js';
import type { Reporter } from '../../producer/reporter.js';
import type { Messages } from './messages.js';
import { commandLine, describeOutcome } from './outcomes.js';
import { RefusalRuns } from './refusal-runs.js';
import { loadSummary } from './version-log.js';

const MAX_REFUSALS_LISTED = 10;

const nameOf = ({ hash, committedAt }: Commit): string => `${hash.slice(0, 7)} ${committedAt}`;

/** Prints a line for each commit. */
export class CommitLog implements WalkObserver, Reporter {
  readonly outcomes: Array<{ readonly commit: Commit; readonly outcome: Outcome }> = [];

  protected readonly refusals = new RefusalRuns((line) => this.tellRefusal(line));

  constructor(protected readonly messages: Messages) {}

  readonly notice = (text: string): void => this.messages.notice(text);

  readonly say = (text: string): void => this.messages.say(text);

  readonly progress: Reporter['progress'] = (progress) => this.messages.progress(progress);

  resuming({ hash, committedAt }: Commit): void {
    this.messages.say(
      `Resuming after commit ${hash.slice(0, 7)} of ${committedAt}. To load earlier ones again, forget the source first`,
    );
  }

  starting(_commit: Commit, _done: number, _total: number): void {}

  finished(commit: Commit, outcome: Outcome): void {
    this.outcomes.push({ commit, outcome });
    if (!this.refusals.take(nameOf(commit), outcome))
      this.messages.say(`${nameOf(commit)} ${describeOutcome(outcome)}`);
  }

  /** Sums the walk up, and gives the exit code. */
  conclude(): number {
    this.refusals.end();
    this.messages.say(this.tally());
    return this.outcomes.some(({ outcome }) => isFailure(outcome)) ? 1 : 0;
  }

  protected tellRefusal(line: string): void {
    this.messages.say(line);
  }

  protected tally(): string {
    const refused = this.outcomes.filter(({ outcome }) => outcome.kind === 'refused').length;
    const days = this.outcomes.flatMap(({ commit, outcome }) =>
      outcome.kind === 'loaded' ? [commit.committedAt.slice(0, 10)] : [],
    );
    return loadSummary(days, refused);
  }
}

/** Shows a feed's history as one progress bar and a summary. Publishers slip, so only the newest commit must load. */
export class FeedSummary extends CommitLog {
  private newest: Commit | undefined;
  private readonly refusalLines: string[] = [];

  constructor(
    messages: Messages,
    private readonly source: string,
    private readonly db: string,
  ) {
    super(messages);
  }

  override readonly progress: Reporter['progress'] = () => {};

  override starting(commit: Commit, done: number, total: number): void {
    this.newest = commit;
    const detail = `commit ${done + 1} of ${total}, ${commit.committedAt.slice(0, 10)}`;
    this.messages.progress({ task: `loading ${this.source}`, done, total, detail });
  }

  override finished(commit: Commit, outcome: Outcome): void {
    this.outcomes.push({ commit, outcome });
    this.refusals.take(nameOf(commit), outcome);
  }

  protected override tellRefusal(line: string): void {
    this.refusalLines.push(line);
  }

  override conclude(): number {
    const { messages, outcomes, source, db } = this;
    this.refusals.end();
    const unlisted = this.refusalLines.length - MAX_REFUSALS_LISTED;
    if (unlisted > 0) messages.say(`${counted(unlisted, 'earlier line')} on refusals left out, and then:`);
    for (const line of this.refusalLines.slice(-MAX_REFUSALS_LISTED)) messages.say(line);
    messages.say(`${source}: ${this.tally()}`);

    const stop = outcomes.find(({ outcome }) => outcome.kind === 'abandoned');
    if (stop) {
      messages.say(`${nameOf(stop.commit)} ${describeOutcome(stop.outcome)}`);
      return 1;
    }
    // With nothing new, the current edition's commit may have been offered again.
    this.newest ??= outcomes.at(-1)?.commit;
    const last = outcomes.filter(({ commit }) => commit === this.newest);
    if (this.newest && (last.length === 0 || last.some(({ outcome }) => isFailure(outcome)))) {
      messages.say(`The newest commit, ${nameOf(this.newest)}, did not load`);
      return 1;
    }
    if (outcomes.some(({ outcome }) => outcome.kind === 'loaded'))
      messages.say(`For charts: ${commandLine('serve', db)}`);
    return 0;
  }
}
