import { REFERENCE_SOURCES } from '../../sink/reading/as-of.js';

export interface Edition {
  readonly id: number;
  readonly source: string;
  /** Tells it from an edition that got the same number in a restored copy of the database. */
  readonly token: string;
  readonly published_at: string;
}

/** What a database holds. */
export interface Listing {
  readonly database: string;
  /** The highest number that was ever given. */
  readonly lastId: number;
  /** The finished ones, in order. */
  readonly editions: ReadonlyArray<Edition & { readonly last_date: string | null; readonly loaded_at: string }>;
}

/** What one message is made from: the editions to run the query on, one for each source, and the edition that is new. */
export interface Step {
  readonly shown: readonly Edition[];
  readonly edition: Edition;
  /** That edition's source is gone. */
  readonly isForgotten?: boolean;
}

/** How far a watch has got. It has an edition for each source, since one can finish after a later one of another source. */
export interface Position {
  readonly shown: readonly Edition[];
  /** Editions published before this time get no message of their own. */
  readonly notBefore?: string;
}

export const isAmong = (editions: readonly Edition[], { token }: Edition): boolean =>
  editions.some((one) => one.token === token);

/** Shows each source's last edition up to `edition`, as `--as-of` does, but never goes back behind `shown`. */
export function stepTo(edition: Edition, shown: readonly Edition[], { editions }: Listing): Step {
  const bySource = new Map(shown.map((one) => [one.source, one]));
  for (const { id, source, token, published_at } of editions) {
    const current = bySource.get(source);
    const isDue = current
      ? id > current.id && id <= edition.id
      : id <= edition.id || REFERENCE_SOURCES.includes(source);
    if (isDue) bySource.set(source, { id, source, token, published_at });
  }
  return { shown: [...bySource.values()], edition };
}

/** Undefined once the position has caught up. */
export function nextStep({ shown, notBefore = '' }: Position, listing: Listing): Step | undefined {
  const remaining = shown.filter((one) => isAmong(listing.editions, one));
  const forgotten = shown.find((one) => !remaining.includes(one));
  if (forgotten) return { shown: remaining, edition: forgotten, isForgotten: true };
  const reached = new Map(shown.map(({ source, id }) => [source, id]));
  const next = listing.editions.find(
    ({ id, source, published_at }) => id > (reached.get(source) ?? 0) && published_at >= notBefore,
  );
  return next && stepTo(next, shown, listing);
}

/** Whether the editions that were shown cannot have come from this database, as when an older backup is restored. */
export function isFromAnotherDatabase(shown: readonly Edition[], { lastId, editions }: Listing): boolean {
  return shown.some(({ id, token }) => id > lastId || editions.some((one) => one.id === id && one.token !== token));
}
