import { type EditionHeader, SOURCE } from '../../log/edition.js';
import type { Outcome } from '../../log/outcome.js';
import { counted, grouped } from '../../log/wording.js';
import type { CurrentEdition } from './edition-register.js';

const MAX_LOSS_PERCENT = 20;

/** Why an edition is not to be loaded, if there is a reason. */
export function declineEdition(
  header: EditionHeader,
  analysesVersion: number,
  current: CurrentEdition | undefined,
): Outcome | undefined {
  if (!current) return undefined;
  const { source } = header;
  if (header.fingerprint === current.fingerprint && analysesVersion === current.analysesVersion) {
    return { kind: 'unchanged', source, edition: current.edition };
  }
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
