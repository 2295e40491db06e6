import { dateOf, dayOf } from '../../core/calendar.js';
import type { PastEdition } from '../../core/edition.js';
import { counted, grouped } from '../../core/wording.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { MAX_VERSIONS } from '../limits.js';
import type { Note } from '../note.js';
import type { BlockStore } from '../ordering/block-store.js';
import { Refusal } from '../refusal.js';
import { openVersions } from '../versions/open-versions.js';
import { sha256Of } from './hash-file.js';
import { fingerprintOfVersion, identifyEdition, watchForChanges } from './identify-edition.js';
import { headerOf, type Prepared } from './prepare-edition.js';

const ALL_DAYS = { firstDay: Number.NEGATIVE_INFINITY, lastDay: Number.POSITIVE_INFINITY };

/** The versions of an input that are to be sent. */
export interface PendingVersions {
  /** When every version was published. */
  readonly times: readonly string[];
  /** Indexes into `times`, ascending. */
  readonly pending: readonly number[];
  readonly notes: readonly Note[];
  /** Of no interest to a run that finds nothing new. */
  readonly notesIfSent: readonly Note[];
  /** Throws a refusal if the version is faulty. */
  prepare(index: number, store: BlockStore): Promise<Prepared>;
}

/** Reads an input that holds its own past, and picks the versions that come after the `past` editions of its source. */
export async function prepareVersions(
  draft: EditionDraft,
  past: readonly PastEdition[],
  store: BlockStore,
  job: EditionJob,
): Promise<PendingVersions> {
  const { options } = draft;
  const checkUnchanged = await watchForChanges(draft);
  const fileIdentity = options.editionPerFile ? undefined : await identifyEdition(draft);
  const versions = await openVersions(draft, new Set(past.map(({ publishedAt }) => publishedAt)), store, job);
  await checkUnchanged();
  const { times } = versions;
  const newest = times.length - 1;
  const isNewestOnly = options.versions === 'newest' || (options.until ?? options.publishedAt) !== undefined;
  const pending = isNewestOnly ? [newest] : pendingAmong(times, past.at(-1), draft);
  const text = `${draft.source}: no version within those dates is newer than its current edition, so none is loaded`;
  return {
    times,
    notes: pending.length > 0 ? versions.notes : [{ kind: 'no newer version', text }],
    notesIfSent: isNewestOnly ? [] : noteOnLeftOut(draft.source, times, past),
    pending,
    async prepare(index, own) {
      const version = await versions.read(index, own);
      const identity = fileIdentity ?? (await identifyEdition(version.draft));
      // A dated file is read only in its turn.
      if (!fileIdentity) await checkUnchanged(version.draft);
      const publishedAt = version.draft.options.publishedAt ?? times[index];
      const fingerprint = fileIdentity
        ? fingerprintOfVersion(version)
        : sha256Of(`${identity.fingerprint} ${publishedAt}`);
      const header = headerOf(draft, { ...identity, fingerprint, publishedAt }, version.edition);
      return {
        ...version,
        header: { ...header, version: isNewestOnly ? undefined : index === newest ? 'newest' : 'earlier' },
      };
    },
  };
}

/** Says so if the source was loaded another way before, which keeps the older versions out. */
function noteOnLeftOut(source: string, times: readonly string[], past: readonly PastEdition[]): Note[] {
  const current = past.at(-1)?.publishedAt ?? '';
  const older = new Set(times.slice(0, -1).filter((time) => time <= current));
  if (older.size === 0 || past.some(({ publishedAt }) => older.has(publishedAt) || publishedAt === times.at(-1)))
    return [];
  const text =
    `${source}: its edition of ${current} is loaded already, so ${counted(older.size, 'version')} up to then ` +
    'will not be. For the whole history in order, forget the source first';
  return [{ kind: 'versions left out', text }];
}

/** Those published after the current edition. Failing any, the newest, which may have been corrected since. */
function pendingAmong(
  times: readonly string[],
  current: PastEdition | undefined,
  { files, options }: EditionDraft,
): number[] {
  const { firstDay, lastDay } = typeof options.versions === 'object' ? options.versions : ALL_DAYS;
  const origin =
    files.length > 1
      ? `${files[0].input.location} and ${counted(files.length - 1, 'other file')}`
      : files[0].input.location;
  const selected = [...times.keys()].filter((index) => {
    const day = dayOf(times[index].slice(0, 10));
    return day >= firstDay && day <= lastDay;
  });
  if (selected.length === 0) {
    throw new Refusal(
      origin,
      `no version is within those dates; they run from ${times[0].slice(0, 10)} to ${times.at(-1)?.slice(0, 10)}`,
    );
  }
  // A version without a time has the start of its day, so this compares days for it.
  const later = selected.filter((index) => times[index] > (current?.publishedAt ?? ''));
  if (later.length > MAX_VERSIONS) {
    const since = dateOf(dayOf(times[later[later.length - MAX_VERSIONS - 1]].slice(0, 10)) + 1);
    const cause = `it has ${counted(later.length, 'version')} to load, which is over ${grouped(MAX_VERSIONS)}`;
    throw new Refusal(
      origin,
      `${cause}. If the column is the right one, load the later ones with history --since ${since}`,
    );
  }
  return later.length > 0 ? later : selected.filter((index) => index === times.length - 1);
}
