/** A file that is at hand, whatever it came from. */
export interface InputFile {
  readonly kind: 'file';
  /** Its own name, which orders the files of an edition. */
  readonly name: string;
  /** The path or URL by which the user knows it. */
  readonly location: string;
  /** Where its bytes are on this machine. */
  readonly path: string;
  readonly publishedAt?: string;
  /** It was found in a folder, not asked for, so it may be something else entirely. */
  readonly mayBeOther?: boolean;
  /** The source that it is known to belong to. */
  readonly source?: string;
  /** Changes whenever its content may have. */
  readonly version?: string;
  /** It is still being written. */
  readonly isChanging?: boolean;
}

/** A file that could not be had. */
export interface MissingFile {
  readonly kind: 'missing';
  readonly location: string;
  /** A whole message, which names the file. */
  readonly reason: string;
  readonly source?: string;
}

export type Input = InputFile | MissingFile;

/** The location of a file in a git commit. */
export function atCommit(path: string, hash: string): string {
  return `${path}@${hash.slice(0, 12)}`;
}

/** What a file's location keeps from one commit to the next. */
export function withoutCommit(location: string): string {
  return location.replace(/@[0-9a-f]{12}$/, '');
}
