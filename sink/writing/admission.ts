import { timestampOf } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';
import type { Outcome } from '../../core/outcome.js';
import { type Recipe, signaturesOf } from '../../core/result.js';
import { type DayTally, shrinkage } from '../../core/shrinkage.js';
import type { CurrentEdition } from './edition-register.js';

/**
 * The outcome `unchanged`, if the current edition came from the same input and has all of the recipe's tables. It may have
 * more: leaving `--analysis` out is no reason to load it again.
 */
export function outcomeIfUnchanged(
  fingerprint: string,
  recipe: Recipe,
  current: CurrentEdition | undefined,
): Outcome | undefined {
  if (current?.fingerprint !== fingerprint || current.analysesVersion !== recipe.analysesVersion) return undefined;
  const stored = current.analyses.split(' ');
  if (!signaturesOf(recipe).every((signature) => stored.includes(signature))) return undefined;
  return { kind: 'unchanged', source: current.source, edition: current.edition };
}

/** The outcome of an edition that is not to be loaded: it is unchanged, or has shrunk. `daysOf` counts a source's stored values. */
export function declineEdition(
  header: EditionHeader,
  recipe: Recipe,
  current: CurrentEdition | undefined,
  daysOf: (source: string) => readonly DayTally[],
): Outcome | undefined {
  if (!current) return undefined;
  const { source, edition } = current;
  // A producer on Kafka cannot know which versions are loaded, and sends them all.
  if (header.version === 'earlier' && (header.publishedAt ?? '') <= current.publishedAt)
    return { kind: 'unchanged', source, edition };
  // The same files can give fewer rows in a later release.
  if (header.fingerprint === current.fingerprint || header.mayShrink)
    return outcomeIfUnchanged(header.fingerprint, recipe, current);
  const loss = shrinkage(header, { ...current, name: `edition ${edition}`, days: () => daysOf(source) });
  return loss && Object.assign(refusal(header, loss.cause), { remedy: loss.remedy });
}

/** A log can deliver old editions again, as when its readers' offsets expire, and they must not replace a newer one. */
export function declineIfOutdated(header: EditionHeader, current: CurrentEdition | undefined): Outcome | undefined {
  const { sentAt } = header;
  if (sentAt === undefined || !current?.newestSentAt || sentAt >= current.newestSentAt) return undefined;
  const [sent, newest] = [sentAt, current.newestSentAt].map((time) => timestampOf(new Date(time)));
  return refusal(header, `it was sent at ${sent}, before edition ${current.edition}, which was last sent at ${newest}`);
}

/** An edition that a log delivers a second time must not replace one that `replay` or `follow` has loaded since. */
export function declineIfLoaded(header: EditionHeader, loadedAs: number | undefined): Outcome | undefined {
  return loadedAs === undefined ? undefined : refusal(header, `it was loaded before, as edition ${loadedAs}`);
}

function refusal({ source, origin }: EditionHeader, cause: string): Outcome {
  return { kind: 'refused', source, reason: `${origin}: ${cause}` };
}
