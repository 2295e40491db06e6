import { dirname, normalize } from 'node:path';
import { timestampOf } from '../../../core/calendar.js';
import { groupBy } from '../../../core/collections.js';
import { Failure } from '../../../core/failure.js';
import type { Reporter } from '../../reporter.js';
import { isGlob } from '../glob.js';
import { isTableFile, tablesAmong } from '../local-files.js';
import { changesOf } from './changes.js';
import type { Git } from './git.js';
import { earlierNames } from './renames.js';

/** A file in a commit. */
export interface CommittedFile {
  readonly path: string;
  readonly blob: string;
  /** The name under which it is known, which it may have been given later. */
  readonly known: string;
}

export interface Commit {
  readonly hash: string;
  readonly committedAt: string;
  /** Its place among all the first-parent commits, from 0. */
  readonly position: number;
  readonly files: readonly CommittedFile[];
  /** Why git cannot list its files. */
  readonly fault?: string;
}

export interface Listing {
  /** The commits that change the paths, oldest first. */
  readonly commits: readonly Commit[];
  /** The position of every first-parent commit, by its hash. */
  readonly positions: ReadonlyMap<string, number>;
}

type Step = { readonly position: number } & (
  | { readonly path: string; readonly known: string; readonly blob: string | undefined }
  | { readonly fault: string }
);

/** Lists the past of some files, folders and globs, back through renames. */
export async function listCommits(
  git: Git,
  tip: string,
  paths: readonly string[],
  reporter: Reporter,
): Promise<Listing> {
  const chain = await firstParents(git, tip, reporter);
  const hashes = chain.map(({ hash }) => hash);
  const all = await stepsOf(git, hashes, paths, (path) => (isAmong(paths, path) ? path : undefined));
  const found = new Set(
    all.flatMap((step) => ('known' in step && !paths.includes(normalize(step.known)) ? step.known : [])),
  );
  const tables = new Set(tablesAmong([...found]));
  const steps = all.filter((step) => !('known' in step) || !found.has(step.known) || tables.has(step.known));
  const files = new Map<string, CommittedFile>();
  const commits: Commit[] = [];
  const inOrder = steps.sort((left, right) => left.position - right.position);
  for (const [position, own] of groupBy(inOrder, (step) => step.position)) {
    let fault: string | undefined;
    for (const step of own) {
      if ('fault' in step) fault = step.fault;
      else if (step.blob) files.set(step.path, { path: step.path, known: step.known, blob: step.blob });
      else files.delete(step.path);
    }
    const sorted = [...files.keys()].sort().flatMap((path) => files.get(path) ?? []);
    commits.push({ ...chain[position], position, files: sorted, fault });
  }
  return { commits, positions: new Map(hashes.map((hash, position) => [hash, position])) };
}

/** Git takes a folder for all that is below it; here, as on disk, it stands for its own tables. */
function isAmong(paths: readonly string[], path: string): boolean {
  if (paths.includes(normalize(path))) return true;
  const isOwnFile = paths.some((named) => normalize(`${named}/`) === normalize(`${dirname(path)}/`));
  return isTableFile(path) && (isOwnFile || paths.some(isGlob));
}

async function firstParents(
  git: Git,
  tip: string,
  reporter: Reporter,
): Promise<Array<Pick<Commit, 'hash' | 'committedAt'>>> {
  const { output, fault } = await git.attempt(['rev-list', '--first-parent', '--timestamp', tip, '--']);
  if (fault?.includes("bad revision 'HEAD'")) throw new Failure(`${git.location}: the repository has no commits`);
  if (fault && !output) throw new Failure(`${git.location}: ${fault}`);
  const chain = [...output.matchAll(/^(\d+) (\w+)$/gm)].reverse().map(([, seconds, hash]) => ({
    hash,
    committedAt: timestampOf(new Date(Number(seconds) * 1000)),
  }));
  const first = `commit ${chain[0].hash.slice(0, 7)} of ${chain[0].committedAt}`;
  if (fault) reporter.notice(`${git.location}: nothing before ${first} can be read: ${fault}`);
  else if ((await git.run(['rev-parse', '--is-shallow-repository'])).startsWith('true')) {
    reporter.notice(
      `${git.location} is a shallow clone, so all that is older than ${first} gets that commit's time. ` +
        'For the whole history, run "git fetch --unshallow" there first',
    );
  }
  return chain;
}

/** `knownAs` gives the name under which a file is known, or undefined if it is not wanted. */
async function stepsOf(
  git: Git,
  hashes: readonly string[],
  paths: readonly string[],
  knownAs: (path: string) => string | undefined,
): Promise<Step[]> {
  const steps: Step[] = [];
  const seen = new Set<string>();
  for (const [position, changes] of (await changesOf(git, hashes, paths)).entries()) {
    if (typeof changes === 'string') {
      steps.push({ position, fault: changes });
      continue;
    }
    const isFirst = seen.size === 0;
    const added: string[] = [];
    for (const { path, blob } of changes) {
      const known = knownAs(path);
      if (known === undefined) continue;
      steps.push({ position, path, known, blob });
      // A folder may gain a file each day, so only its first files are traced.
      if (blob && !seen.has(path) && (isFirst || paths.includes(normalize(path)))) added.push(path);
      seen.add(path);
    }
    if (added.length === 0 || position === 0) continue;

    const renames = await earlierNames(git, [hashes[position - 1], hashes[position]], added);
    const older = new Map([...renames].filter(([, old]) => !seen.has(old)).map(([path, old]) => [old, knownAs(path)]));
    if (older.size === 0) continue;
    const literals = [...older.keys()].map((old) => old.replace(/[*?[\\]/g, '\\$&'));
    // Up to and with this commit, which removes the old names.
    steps.push(...(await stepsOf(git, hashes.slice(0, position + 1), literals, (path) => older.get(path))));
  }
  return steps;
}
