import { randomUUID } from 'node:crypto';
import { entryOf } from '../../core/collections.js';
import type { EditionHeader } from '../../core/edition.js';
import type { Event } from '../../core/event.js';
import type { Outcome } from '../../core/outcome.js';
import type { LogWriter } from '../../log/log.js';
import { type Fault, faultOf } from '../fault.js';
import { type Input, withoutCommit } from '../fetching/input-file.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { type EditionDraft, planEditions } from '../interpreting/plan-editions.js';
import type { Note } from '../note.js';
import { BlockStore } from '../ordering/block-store.js';
import { type ReadEdition, readEdition } from '../ordering/read-edition.js';
import { Refusal } from '../refusal.js';
import { withScratch } from '../scratch.js';
import { identifyEdition, modificationStamp, ORIGIN_SEPARATOR } from './identify-edition.js';
import { sendEdition } from './send-edition.js';

/** Where editions go, and how the producer hears what became of them. */
export interface Destination<Receipt> {
  readonly log: LogWriter<Event>;
  /** The receipt for an edition that the destination is known to have already, which spares reading it. */
  receiptIfCurrent(source: string, fingerprint: string): Promise<Receipt | undefined>;
  /** Called before an edition is sent. */
  expect(token: string, header: EditionHeader): { waitFor(): Promise<Receipt>; isDeclined(): boolean };
}

export type Refused = Extract<Outcome, { kind: 'refused' }> & Fault;

type Report<Receipt> = (outcome: Receipt | Refused) => void | Promise<void>;
type IsWanted = (draft: EditionDraft) => boolean;

/** Turns inputs into editions on a log, one source at a time. */
export class Producer<Receipt> {
  /** The source that each location held when last seen. If it turns to garbage, that source must not load without it. */
  private readonly sourceAt = new Map<string, string>();
  private readonly toldKinds = new Map<string, Set<string>>();
  /** The last edition sent, until somebody has waited for its report. */
  private last: { readonly source: string; readonly reported: Promise<void> } | undefined;

  constructor(
    private readonly destination: Destination<Receipt>,
    private readonly job: EditionJob,
  ) {}

  /** Tells the producer which files made up a source's edition in an earlier run. */
  recall(source: string, origin: string): void {
    for (const location of origin.split(ORIGIN_SEPARATOR)) this.sourceAt.set(withoutCommit(location), source);
  }

  /** Reports each source's outcome as it is known. `isWanted` can pass over an edition that was dealt with before. */
  async produce(inputs: readonly Input[], report: Report<Receipt>, isWanted: IsWanted = () => true): Promise<void> {
    await this.queue(inputs, report, isWanted);
    await this.drain();
  }

  /**
   * The same, but it returns once the last edition is sent, so that its source's next one can be read while it is stored.
   * Outcomes are still reported in order, each before the next edition ends.
   */
  async queue(inputs: readonly Input[], report: Report<Receipt>, isWanted: IsWanted): Promise<void> {
    const { options, reporter, signal } = this.job;
    await withScratch(async (scratch) => {
      const known = inputs.map((input) => ({
        ...input,
        source: input.source ?? this.sourceAt.get(withoutCommit(input.location)),
      }));
      const { drafts, refusals } = await planEditions(known, options, scratch, reporter);
      if (refusals.length > 0) await this.drain();
      for (const refusal of refusals) await report({ kind: 'refused', ...refusal });
      for (const draft of drafts) {
        for (const { input } of draft.files) this.sourceAt.set(withoutCommit(input.location), draft.source);
        if (draft.source !== this.last?.source) await this.drain();
        if (!signal.aborted && isWanted(draft)) await this.produceEdition(draft, report);
      }
    });
  }

  /** Resolves once all that has been sent so far is reported. */
  async reported(): Promise<void> {
    await this.last?.reported;
  }

  private async drain(): Promise<void> {
    const reported = this.reported();
    this.last = undefined;
    await reported;
  }

  private produceEdition(draft: EditionDraft, report: Report<Receipt>): Promise<void> {
    return withScratch(async (scratch) => {
      const store = new BlockStore(scratch);
      try {
        const prepared = await this.prepare(draft, store);
        if ('outcome' in prepared) {
          await this.drain();
          return await report(prepared.outcome);
        }
        const { log } = this.destination;
        const { partitions, partitionOf } = await log.partitioning();
        const header = { ...prepared.header, partitions };
        const token = randomUUID();
        const { waitFor, isDeclined } = this.destination.expect(token, header);
        const beforeEnd = (): Promise<void> => this.drain();
        await sendEdition(prepared.edition, { token, header, log, partitionOf, isDeclined, beforeEnd }, this.job);
        this.tell(draft.source, prepared.edition.notes);
        this.last = { source: draft.source, reported: waitFor().then(report) };
        // A failure is thrown where it is awaited.
        this.last.reported.catch(() => {});
      } finally {
        store.close();
      }
    });
  }

  /** Gives the notes of the kinds that no earlier edition of the source had. */
  private tell(source: string, notes: readonly Note[]): void {
    const told = entryOf(this.toldKinds, source, () => new Set<string>());
    for (const { text } of notes.filter(({ kind }) => !told.has(kind))) this.job.reporter.notice(text);
    for (const { kind } of notes) told.add(kind);
  }

  private async prepare(
    draft: EditionDraft,
    store: BlockStore,
  ): Promise<{ edition: ReadEdition; header: Omit<EditionHeader, 'partitions'> } | { outcome: Receipt | Refused }> {
    const { source, options } = draft;
    const { signal } = this.job;
    try {
      const stamp = await modificationStamp(draft);
      // Reading starts at once, and is called off if the hash then shows the edition to be the current one.
      const needless = new AbortController();
      const reading = readEdition(draft, store, { ...this.job, signal: AbortSignal.any([signal, needless.signal]) });
      const checking = identifyEdition(draft).then(async (identity) => {
        // Only reading the files can tell whether --strict accepts them, and only the sink what an edition under way comes to.
        const mustBeSent = options.strict || this.last !== undefined;
        const receipt = mustBeSent ? undefined : await this.destination.receiptIfCurrent(source, identity.fingerprint);
        if (receipt) needless.abort();
        return { identity, receipt };
      });
      await Promise.allSettled([reading, checking]);
      const { identity, receipt } = await checking;
      if (receipt) return { outcome: receipt };

      const edition = await reading;
      if (stamp !== (await modificationStamp(draft)))
        throw new Refusal(identity.origin, 'it changed while it was being read');
      const header = {
        source,
        ...identity,
        ...edition.facts,
        mayShrink: options.acceptShrink === true || (options.until !== undefined && edition.facts.lastDay !== null),
        synthetic: options.synthetic === true,
      };
      return { edition, header };
    } catch (error) {
      return { outcome: { kind: 'refused', source, ...faultOf(error, draft.files[0].input) } };
    }
  }
}
