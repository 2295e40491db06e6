import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { Note } from '../note.js';
import type { BlockStore } from '../ordering/block-store.js';
import type { ReadEdition } from '../ordering/read-edition.js';

/** One version of an input, as an edition. */
export interface Version {
  /** The files that it comes from. */
  readonly draft: EditionDraft;
  readonly edition: ReadEdition;
  /** If the files hold other versions too: a hash of this one's rows, whatever their order and their lines. */
  readonly digest?: string;
}

/** An input that holds its own past. */
export interface Versions {
  /** When each version was published, oldest first. There is at least one. */
  readonly times: readonly string[];
  readonly notes: readonly Note[];
  /** Throws a refusal if the version is faulty. Versions must be asked for in order, though not all of them. */
  read(index: number, store: BlockStore): Promise<Version>;
}
