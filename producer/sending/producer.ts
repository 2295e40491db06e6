import { randomUUID } from 'node:crypto';
import { entryOf } from '../../core/collections.js';
import type { EditionHeader, PastEdition } from '../../core/edition.js';
import type { Event } from '../../core/event.js';
import { isFailure, type Outcome } from '../../core/outcome.js';
import { instructionOf } from '../../core/remedy.js';
import type { LogWriter } from '../../log/log.js';
import { Adviser } from '../advice/adviser.js';
import { type Fault, faultOf } from '../fault.js';
import { type Input, isInOrigin, withoutCommit } from '../fetching/input-file.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { type EditionDraft, planEditions } from '../interpreting/plan-editions.js';
import type { Note } from '../note.js';
import { FILE_OPTIONS, hasVersions } from '../options/reading-options.js';
import { type BlockStore, withBlockStore } from '../ordering/block-store.js';
import { withScratch } from '../scratch.js';
import { type Prepared, prepareEdition } from './prepare-edition.js';
import { prepareVersions } from './prepare-versions.js';
import { sendEdition } from './send-edition.js';

/** Where editions go, and how the producer hears what became of them. */
export interface Destination<Receipt> {
  readonly log: LogWriter<Event>;
  /** The receipt for an edition that the destination is known to have already, which spares reading it. */
  receiptIfCurrent(source: string, fingerprint: string): Promise<Receipt | undefined>;
  /** Those of a source's editions that it is known to have, oldest first. */
  editionsOf?(source: string): Promise<readonly PastEdition[]>;
  /** Called before an edition is sent. */
  expect(token: string, header: EditionHeader): { waitFor(): Promise<Receipt>; isDeclined(): boolean };
}

export type Refused = Extract<Outcome, { kind: 'refused' }> & Fault;

/** Which of an input's versions an outcome is about. */
export interface VersionStep {
  readonly publishedAt: string;
  /** No further outcome follows for this input. */
  readonly isLast: boolean;
  /** When each of the input's versions was published, whether or not it is sent. */
  readonly times: readonly string[];
}

export type Report<Receipt> = (outcome: Receipt | Refused, version?: VersionStep) => void;
type IsWanted = (draft: EditionDraft) => boolean | Promise<boolean>;
type Preparation<Receipt> = Prepared | { readonly outcome: Receipt | Refused };

/** Turns inputs into editions on a log, one source at a time. */
export class Producer<Receipt extends { readonly kind: string }> {
  /** The source that each file last belonged to. If the file becomes unreadable, that source must not load without it. */
  private readonly sourceAt = new Map<string, string>();
  /**
   * The sources of which an edition was abandoned, as when a user's analysis throws. Their later editions would fail
   * too, or leave a gap in the history, so none is sent until the next call of `produce`.
   */
  private readonly halted = new Set<string>();
  /** By source: the files of its current edition, from before this run. */
  private readonly origins = new Map<string, string>();
  /** By source: the kinds of notes that it has had, so that none is repeated for every edition. */
  private readonly toldKinds = new Map<string, Set<string>>();
  /** The last edition sent, until somebody has waited for its report. */
  private last: { readonly source: string; readonly reported: Promise<void> } | undefined;

  constructor(
    private readonly destination: Destination<Receipt>,
    private readonly job: EditionJob,
  ) {}

  /** Tells the producer which files made up a source's edition in an earlier run. */
  recall(source: string, origin: string): void {
    this.origins.set(source, origin);
  }

  /** Reports each source's outcome as it is known. `isWanted` can pass over an edition that was dealt with before. */
  async produce(inputs: readonly Input[], report: Report<Receipt>, isWanted: IsWanted = () => true): Promise<void> {
    this.halted.clear();
    await this.queue(inputs, report, isWanted);
    await this.drain();
  }

  /**
   * The same, but it returns once the last edition is sent, so that its source's next one can be read while it is stored.
   * Outcomes are still reported in order, each before the next edition ends.
   */
  async queue(inputs: readonly Input[], report: Report<Receipt>, isWanted: IsWanted, isInterim = false): Promise<void> {
    const { options, reporter, signal } = this.job;
    await withScratch(async (scratch) => {
      const known = inputs.map((input) => ({
        ...input,
        source: input.source ?? this.lastSourceAt(input.location),
      }));
      const { drafts, refusals } = await planEditions(known, options, scratch, reporter);
      if (refusals.length > 0) await this.drain();
      for (const refusal of refusals) report({ kind: 'refused', ...refusal });
      for (const draft of drafts) {
        for (const { input } of draft.files) this.sourceAt.set(withoutCommit(input.location), draft.source);
        if (draft.source !== this.last?.source) await this.drain();
        if (signal.aborted || !(await isWanted(draft))) continue;
        await (hasVersions(draft.options)
          ? this.produceVersions(draft, report)
          : this.produceEdition(draft, report, isInterim));
      }
    }, signal);
  }

  async editionsOf(source: string): Promise<readonly PastEdition[]> {
    return (await this.destination.editionsOf?.(source)) ?? [];
  }

  /** Reports a source as unchanged, without looking at its files. */
  async reportCurrent(source: string, { fingerprint }: PastEdition, report: Report<Receipt>): Promise<void> {
    await this.drain();
    const receipt = await this.receiptIfCurrent(source, fingerprint);
    if (receipt) report(receipt);
  }

  /** Resolves once all that has been sent so far is reported. */
  async reported(): Promise<void> {
    await this.last?.reported;
  }

  private lastSourceAt(location: string): string | undefined {
    return (
      this.sourceAt.get(withoutCommit(location)) ??
      [...this.origins].find(([, origin]) => isInOrigin(location, origin))?.[0]
    );
  }

  /** Waits for the outcome of the last edition that was sent. */
  private async drain(): Promise<void> {
    const reported = this.reported();
    this.last = undefined;
    await reported;
  }

  /** While an edition is on its way to the sink, it is not known which will be current, so there is no receipt. */
  private async receiptIfCurrent(source: string, fingerprint: string): Promise<Receipt | undefined> {
    return this.last ? undefined : this.destination.receiptIfCurrent(source, fingerprint);
  }

  private produceEdition(draft: EditionDraft, report: Report<Receipt>, isInterim: boolean): Promise<void> {
    const isCurrent = (fingerprint: string): Promise<Receipt | undefined> =>
      this.receiptIfCurrent(draft.source, fingerprint);
    return this.send(draft, (store) => prepareEdition(draft, store, this.job, isCurrent), report, {
      ...this.job,
      isInterim,
    });
  }

  /** Reads an input that holds its own past once, and sends the versions that its source lacks. */
  private produceVersions(draft: EditionDraft, report: Report<Receipt>): Promise<void> {
    const { source } = draft;
    const { reporter, signal } = this.job;
    return withBlockStore(async (shared) => {
      await this.drain();
      const versions = await prepareVersions(draft, await this.editionsOf(source), shared, this.job).catch(
        (error: unknown) => report(inFeedTerms(draft, refusalOf(draft, error))),
      );
      if (!versions) return;
      const { times, pending } = versions;
      this.tell(source, versions.notes);
      const quiet = { ...this.job, reporter: { notice: reporter.notice, progress: () => {} } };
      for (const [done, index] of pending.entries()) {
        if (signal.aborted || this.halted.has(draft.source)) break;
        const [publishedAt, isLast] = [times[index], done === pending.length - 1];
        const detail = `version ${done + 1} of ${pending.length}, ${publishedAt.slice(0, 10)}`;
        reporter.progress({ task: `loading ${source}`, done, total: pending.length, detail });
        const prepare = async (store: BlockStore): Promise<Preparation<Receipt>> => {
          const prepared = await versions.prepare(index, store);
          const outcome = await this.receiptIfCurrent(source, prepared.header.fingerprint);
          if (outcome) return { outcome };
          this.tell(source, versions.notesIfSent);
          return prepared;
        };
        const reportVersion: Report<Receipt> = (outcome) =>
          report(outcome, { publishedAt, times, isLast: isLast || outcome.kind === 'abandoned' });
        await this.send(draft, prepare, reportVersion, { ...quiet, isInterim: !isLast });
      }
    });
  }

  private send(
    draft: EditionDraft,
    prepare: (store: BlockStore) => Promise<Preparation<Receipt>>,
    report: Report<Receipt>,
    job: EditionJob,
  ): Promise<void> {
    const reportOutcome = (outcome: Receipt | Refused): void => {
      if (this.halted.has(draft.source)) return;
      if (outcome.kind === 'abandoned') this.halted.add(draft.source);
      report(inFeedTerms(draft, outcome));
    };
    return withBlockStore(async (store) => {
      const prepared = await prepare(store).catch((error: unknown) => ({ outcome: refusalOf(draft, error) }));
      if ('outcome' in prepared) {
        await this.drain();
        return reportOutcome(prepared.outcome);
      }
      const { log } = this.destination;
      const { partitions, partitionOf } = await log.partitioning();
      const header = { ...prepared.header, partitions };
      const token = randomUUID();
      const expected = this.destination.expect(token, header);
      const isDeclined = (): boolean => this.halted.has(draft.source) || expected.isDeclined();
      const beforeEnd = (): Promise<void> => this.drain();
      const adviser = new Adviser(prepared.edition, !job.isInterim);
      await sendEdition(
        { ...prepared.edition, days: adviser.days() },
        { token, header, log, partitionOf, isDeclined, beforeEnd },
        job,
      );
      this.tell(draft.source, adviser.findings(this.toldKinds.get(draft.source)));
      const reading = adviser.reading();
      const reportAndSummarise = (receipt: Receipt): void => {
        reportOutcome(receipt);
        if (reading && !isFailure(receipt)) this.tell(draft.source, [{ kind: 'reading', text: reading }], 'say');
      };
      this.last = { source: draft.source, reported: expected.waitFor().then(reportAndSummarise) };
      // A failure is thrown where it is awaited.
      this.last.reported.catch(() => {});
    });
  }

  /** Gives the notes of the kinds that no earlier edition of the source had. */
  private tell(source: string, notes: readonly Note[], as: 'notice' | 'say' = 'notice'): void {
    const told = entryOf(this.toldKinds, source, () => new Set<string>());
    for (const { text } of notes.filter(({ kind }) => !told.has(kind))) this.job.reporter[as]?.(text);
    for (const { kind } of notes) told.add(kind);
  }
}

function refusalOf({ source, files }: EditionDraft, error: unknown): Refused {
  return { kind: 'refused', source, ...faultOf(error, files[0].input) };
}

/** No flag changes how a feed's files are read, so its refusals name the key that does. */
function inFeedTerms<Receipt extends { readonly kind: string }>(
  { files }: EditionDraft,
  outcome: Receipt | Refused,
): Receipt | Refused {
  const { remedy, reason } = outcome as Partial<Refused>;
  if (!files[0].input.feed || !remedy || !reason || !Object.keys(remedy.options).every((key) => key in FILE_OPTIONS))
    return outcome;
  const advice = `. To get past it, ${instructionOf({ ...remedy, isForFeed: true })}`;
  return {
    ...outcome,
    reason: reason.slice(0, -remedy.advice.length) + advice,
    remedy: { ...remedy, advice, isForFeed: true },
  };
}
