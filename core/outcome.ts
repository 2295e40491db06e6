/** What became of one source's input. */
export type Outcome =
  | {
      readonly kind: 'loaded';
      readonly source: string;
      readonly edition: number;
      readonly rows: number;
      readonly firstDate: string | null;
      readonly lastDate: string | null;
      /** Values that this edition changed or removed. */
      readonly revisions: number;
    }
  | { readonly kind: 'unchanged'; readonly source: string; readonly edition: number }
  /** `source` is null for an input that could not be recognised. */
  | { readonly kind: 'refused'; readonly source: string | null; readonly reason: string }
  /**
   * The edition was cut short: by an interruption, on its way through Kafka, or by a fault in an analysis.
   * `isPermanent` is set where the same input would fail again.
   */
  | { readonly kind: 'abandoned'; readonly source: string; readonly reason: string; readonly isPermanent?: boolean };

export function isFailure({ kind }: { readonly kind: string }): boolean {
  return kind === 'refused' || kind === 'abandoned';
}
