import { rmSync } from 'node:fs';
import { basename, normalize } from 'node:path';
import { Scratch } from '../../scratch.js';
import { atCommit, type Input, inRole, type Role } from '../input-file.js';
import { BlobReader } from './blob-reader.js';
import { type Clone, fetchMissing } from './clones.js';
import type { Commit, CommittedFile, Listing } from './list-commits.js';

/** Which files of a repository are wanted, and as what. */
export interface Selection {
  readonly paths: readonly string[];
  readonly role: Role;
  /** The path of the population file, if it is in the repository. */
  readonly populationPath?: string;
  /** What goes with every commit: a population file that is not. */
  readonly others: readonly Input[];
}

/** A copy of an object, or the reason why there is none. */
interface Copy {
  readonly path: string;
  readonly fault: string | undefined;
}

/** The past of some files in a repository. */
export class GitRepository implements Listing {
  readonly commits: readonly Commit[];
  readonly positions: ReadonlyMap<string, number>;

  constructor(
    private readonly clone: Clone,
    listing: Listing,
    readonly selection: Selection,
  ) {
    this.commits = withPopulation(listing.commits, (file) => this.isPopulation(file));
    this.positions = listing.positions;
  }

  /** Each commit with its files, which last until the next is asked for. Meanwhile those of the next are copied. */
  async *read(commits: readonly Commit[]): AsyncGenerator<{ commit: Commit; inputs: Input[] }> {
    await fetchMissing(this.clone, new Set(commits.flatMap(({ files }) => files.map(({ blob }) => blob))));
    const [reader, scratch, copies] = [new BlobReader(this.clone.git), new Scratch(), new Map<string, Copy>()];
    const copy = async (commit: Commit | undefined): Promise<void> => {
      for (const { blob } of commit?.files ?? []) {
        if (copies.has(blob)) continue;
        const path = scratch.newPath();
        copies.set(blob, { path, fault: await reader.save(blob, path) });
      }
    };
    let copying = copy(commits[0]);
    try {
      for (const [index, commit] of commits.entries()) {
        await copying;
        const needed = new Set(commit.files.map(({ blob }) => blob));
        for (const [blob, { path }] of copies)
          if (!needed.has(blob) && copies.delete(blob)) rmSync(path, { force: true });
        const inputs = this.inputsOf(commit, copies);
        copying = copy(commits[index + 1]);
        // A failure is thrown where it is awaited.
        copying.catch(() => {});
        yield { commit, inputs };
      }
    } finally {
      await Promise.allSettled([copying]);
      await reader.close();
      scratch.remove();
    }
  }

  private inputsOf({ hash, committedAt, files, fault }: Commit, copies: ReadonlyMap<string, Copy>): Input[] {
    const { paths, role, others } = this.selection;
    const missing = (location: string, cause = ''): Input => ({
      kind: 'missing',
      location,
      reason: `${location}: ${cause}`,
    });
    if (fault) return inRole([missing(atCommit(paths[0], hash), fault)], role);
    const inputs = files.flatMap((file) => {
      const [location, copy, isPopulation] = [
        atCommit(file.path, hash),
        copies.get(file.blob),
        this.isPopulation(file),
      ];
      const mayBeOther = !isPopulation && !paths.includes(normalize(file.known));
      const input: Input =
        copy && !copy.fault
          ? { kind: 'file', name: basename(file.path), location, path: copy.path, publishedAt: committedAt, mayBeOther }
          : missing(location, copy?.fault);
      return inRole([input], isPopulation ? { ...role, isPopulation } : role);
    });
    return inputs.length > 0 ? [...inputs, ...others] : [];
  }

  private isPopulation({ known }: CommittedFile): boolean {
    return normalize(known) === this.selection.populationPath;
  }
}

/** A commit that lacks the population file gets its last version, or else its first. With nothing else, it is no edition. */
function withPopulation(commits: readonly Commit[], isPopulation: (file: CommittedFile) => boolean): Commit[] {
  let population = commits.find(({ files }) => files.some(isPopulation))?.files.find(isPopulation);
  return commits.flatMap((commit) => {
    const rest = commit.files.filter((file) => !isPopulation(file));
    population = commit.files.find(isPopulation) ?? population;
    if (!population) return [commit];
    return rest.length > 0 || commit.fault ? [{ ...commit, files: [...rest, population] }] : [];
  });
}
