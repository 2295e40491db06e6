import { dateOf, timestampOf } from '../../core/calendar.js';
import { type EditionHeader, SOURCE } from '../../core/edition.js';
import type { Outcome } from '../../core/outcome.js';
import { type Recipe, signaturesOf } from '../../core/result.js';
import { counted, grouped } from '../../core/wording.js';
import type { CurrentEdition } from './edition-register.js';

const MAX_LOSS_PERCENT = 20;

/** An edition that has further tables still counts: leaving `--analysis` out is no reason to load it again without them. */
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

/** Why an edition is not to be loaded, if there is a reason. */
export function declineEdition(
  header: EditionHeader,
  recipe: Recipe,
  current: CurrentEdition | undefined,
): Outcome | undefined {
  if (!current) return undefined;
  const unchanged = outcomeIfUnchanged(header.fingerprint, recipe, current);
  // The same files can give fewer rows in a later release.
  if (header.fingerprint === current.fingerprint || header.mayShrink) return unchanged;
  const loss = lostDates(header, current) ?? lostRows(header, current);
  return loss === undefined ? undefined : refusal(header, `${loss}. If that is right, load it with --accept-shrink`);
}

/** A log can deliver old editions again, as when its readers' offsets expire, and they must not replace a newer one. */
export function declineIfOutdated(header: EditionHeader, current: CurrentEdition | undefined): Outcome | undefined {
  const { sentAt } = header;
  if (sentAt === undefined || !current?.newestSentAt || sentAt >= current.newestSentAt) return undefined;
  const [sent, newest] = [sentAt, current.newestSentAt].map((time) => timestampOf(new Date(time)));
  return refusal(header, `it was sent at ${sent}, before edition ${current.edition}, which was last sent at ${newest}`);
}

/** Nor may an edition that came by another way since be replaced by one that is delivered again. */
export function declineIfLoaded(header: EditionHeader, loadedAs: number | undefined): Outcome | undefined {
  return loadedAs === undefined ? undefined : refusal(header, `it was loaded before, as edition ${loadedAs}`);
}

function refusal({ source, origin }: EditionHeader, cause: string): Outcome {
  return { kind: 'refused', source, reason: `${origin}: ${cause}` };
}

function lostRows(header: EditionHeader, current: CurrentEdition): string | undefined {
  // A population may come with age bands or without, so its rows say nothing of its completeness.
  const [now, before, unit] =
    header.source === SOURCE.population
      ? [header.places, current.places, 'region']
      : [header.rows, current.rows, 'row'];
  if ((before - now) * 100 <= before * MAX_LOSS_PERCENT) return undefined;
  return `it has shrunk to ${counted(now, unit)} from the ${grouped(before)} of edition ${current.edition}, a loss of over ${MAX_LOSS_PERCENT}%`;
}

function lostDates({ firstDay, lastDay }: EditionHeader, current: CurrentEdition): string | undefined {
  if (firstDay === null || lastDay === null || current.firstDay === null || current.lastDay === null) return undefined;
  const kept = Math.min(lastDay, current.lastDay) - Math.max(firstDay, current.firstDay) + 1;
  if (2 * kept >= current.lastDay - current.firstDay + 1) return undefined;
  return (
    `it has shrunk: its dates, ${dateOf(firstDay)} to ${dateOf(lastDay)}, leave out over half of those of edition ` +
    `${current.edition}, ${dateOf(current.firstDay)} to ${dateOf(current.lastDay)}. An edition replaces the one before, ` +
    'so give all the files of one source together'
  );
}
