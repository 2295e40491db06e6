/** The edition being written, by its row ids. */
export interface EditionRef {
  readonly source: number;
  readonly edition: number;
  /** The source's current finished edition, or null if this is its first. */
  readonly previous: number | null;
}
