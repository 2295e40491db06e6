import type { FileSettings } from '../options/reading-options.js';

/** What is known of an input before it is read. */
export interface Role {
  /** The source that it is known to belong to. */
  readonly source?: string;
  /** How its feed describes it. Without a feed, the command's flags do. */
  readonly feed?: FileSettings;
  /** It holds the source's populations, not its rows. */
  readonly isPopulation?: boolean;
}

/** A file that is at hand, whatever it came from. */
export interface InputFile extends Role {
  readonly kind: 'file';
  /** Its own name, which orders the files of an edition. */
  readonly name: string;
  /** The path or URL by which the user knows it. */
  readonly location: string;
  /** Where its bytes are on this machine. */
  readonly path: string;
  readonly publishedAt?: string;
  /** The encoding that its server declared, if the bytes would not tell. */
  readonly encoding?: string;
  /** It was found in a folder, not asked for, so it may be something else entirely. */
  readonly mayBeOther?: boolean;
  /** Changes whenever its content may have. */
  readonly version?: string;
  /** It is a download that may come from a lagging replica, since only a few checks in a row have given it. */
  readonly isUnconfirmed?: boolean;
  /** It is still being written. */
  readonly isChanging?: boolean;
}

/** A file that could not be had. */
export interface MissingFile extends Role {
  readonly kind: 'missing';
  readonly location: string;
  /** A whole message, which names the file. */
  readonly reason: string;
  /** It is still on its way, so its source waits and nothing has failed. */
  readonly isChanging?: boolean;
}

export type Input = InputFile | MissingFile;

export function inRole(inputs: readonly Input[], role: Role): Input[] {
  return inputs.map((input) => {
    const mayBeOther = input.kind === 'file' && input.mayBeOther;
    return { ...input, ...role, source: mayBeOther ? undefined : role.source };
  });
}

/** A file named both on its own and through its folder is read once, but once for each feed that names it. */
export function withoutRepeats(inputs: readonly Input[]): Input[] {
  const idOf = (input: Input): string =>
    JSON.stringify([input.feed?.source, input.isPopulation, input.kind === 'file' ? input.path : input.location]);
  return [...new Map(inputs.map((input) => [idOf(input), input])).values()];
}

export function shortHash(hash: string): string {
  return hash.slice(0, 12);
}

/** The location of a file in a git commit. */
export function atCommit(path: string, hash: string): string {
  return `${path}@${shortHash(hash)}`;
}

/** The short hash of the commit that an edition's origin names; empty if it names none. */
export function commitOf(origin: string): string {
  return /@([0-9a-f]{12})(,|$)/.exec(origin)?.[1] ?? '';
}

/** What a file's location, or an edition's origin, keeps from one commit to the next. */
export function withoutCommit(location: string): string {
  return location.replace(/@[0-9a-f]{12}(?=, |$)/g, '');
}

/** An edition's origin lists the locations of its files. */
export function originOf(files: readonly Input[]): string {
  return files.map(({ location }) => location).join(', ');
}

/** A location may have commas of its own, so an origin can be searched but never split. */
export function isInOrigin(location: string, origin: string): boolean {
  return `, ${withoutCommit(origin)}, `.includes(`, ${withoutCommit(location)}, `);
}
