export interface Progress {
  readonly task: string;
  readonly done: number;
  /** Undefined for a download of unknown size. */
  readonly total: number | undefined;
  readonly detail: string;
}

/** How the producer speaks to whoever runs it. */
export interface Reporter {
  notice(text: string): void;
  progress(progress: Progress): void;
  /** A line of a load's summary, which calls for nothing if all is well. */
  say?(text: string): void;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
