import { type EditionHeader, SOURCE } from '../../core/edition.js';
import type { Outcome } from '../../core/outcome.js';
import { counted, grouped } from '../../core/wording.js';
import type { CurrentEdition } from './edition-register.js';

const MAX_LOSS_PERCENT = 20;

export function outcomeIfUnchanged(
  fingerprint: string,
  analysesVersion: number,
  current: CurrentEdition | undefined,
): Outcome | undefined {
  if (current?.fingerprint !== fingerprint || current.analysesVersion !== analysesVersion) return undefined;
  return { kind: 'unchanged', source: current.source, edition: current.edition };
}

/** Why an edition is not to be loaded, if there is a reason. */
export function declineEdition(
  header: EditionHeader,
  analysesVersion: number,
  current: CurrentEdition | undefined,
): Outcome | undefined {
  if (!current) return undefined;
  const { source } = header;
  const unchanged = outcomeIfUnchanged(header.fingerprint, analysesVersion, current);
  if (unchanged) return unchanged;
  // A population may come with age bands or without, so its rows say nothing of its completeness.
  const [now, before, unit] =
    source === SOURCE.population ? [header.places, current.places, 'region'] : [header.rows, current.rows, 'row'];
  if (header.mayShrink || (before - now) * 100 <= before * MAX_LOSS_PERCENT) return undefined;
  return {
    kind: 'refused',
    source,
    reason:
      `${header.origin}: it has shrunk to ${counted(now, unit)} from the ${grouped(before)} of edition ` +
      `${current.edition}, a loss of over ${MAX_LOSS_PERCENT}%. If that is right, load it with --accept-shrink`,
  };
}
