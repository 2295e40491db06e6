import type { Git } from './git.js';

/** What a commit made of a file: its new content, or undefined if it is a file no longer. */
export interface Change {
  readonly path: string;
  readonly blob: string | undefined;
}

/** What each commit changed, by its place in the list; or git's words, for one that cannot be read. */
export type Changes = Array<readonly Change[] | string>;

export const DIFF = ['diff-tree', '-r', '-z', '--relative'];

/** A commit's hash, or an entry of its diff. */
const RECORD = /([0-9a-f]+)\0|:\d+ (\d+) \w+ (\w+) \w\0([^\0]+)\0/gy;

/** Compares each commit with the one before, in one run of git unless an object is missing. */
export async function changesOf(git: Git, hashes: readonly string[], paths: readonly string[]): Promise<Changes> {
  // With this pathspec prefix, `*` never crosses a slash, and `**` does.
  const pathspecs = ['--', ...paths.map((path) => `:(glob)${path}`)];
  const emptyTree = (await git.run(['hash-object', '-t', 'tree', '--stdin'])).trim();
  // A path that git rejects is no fault of any commit.
  await git.run([...DIFF, emptyTree, emptyTree, ...pathspecs]);

  const changes: Changes = [];
  while (changes.length < hashes.length) {
    const rest = hashes.slice(changes.length);
    const base = hashes[changes.findLastIndex((change) => typeof change !== 'string')];
    const pairs = rest.map((hash, at) => `${hash} ${rest[at - 1] ?? base}\n`);
    const { output, fault } = base
      ? await git.attempt([...DIFF, '--stdin', '--always', ...pathspecs], pairs.join(''))
      : await git.attempt([...DIFF, emptyTree, rest[0], ...pathspecs]);
    let current: Change[] = [];
    if (!base && !fault) changes.push(current);
    for (const [, commit, mode, blob, path] of output.matchAll(RECORD)) {
      if (commit) {
        current = [];
        changes.push(current);
      } else current.push({ path, blob: mode.startsWith('100') ? blob : undefined });
    }
    if ((fault || base) && changes.length < hashes.length) changes.push(fault ?? 'git cannot read it');
  }
  return changes;
}
