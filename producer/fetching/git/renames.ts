import { DIFF } from './changes.js';
import type { Git } from './git.js';

/** Finding a renamed file that was also edited makes a partial clone fetch its content, so it is done for few files only. */
const MAX_FILES_COMPARED = 50;

/** The names that files which a commit added had in its parent, by their new ones. */
export async function earlierNames(
  git: Git,
  [parent, commit]: readonly [string, string],
  added: readonly string[],
): Promise<Map<string, string>> {
  // A commit that cannot be read renames nothing, and is reported when it is loaded.
  const names = async (options: readonly string[], paths: readonly string[] = []): Promise<string[]> => {
    const pathspecs = paths.map((path) => `:(literal)${path}`);
    const { output } = await git.attempt([...DIFF, ...options, parent, commit, '--', ...pathspecs]);
    return output.split('\0').slice(0, -1);
  };
  const deleted = await names(['--name-only', '--diff-filter=D']);
  if (deleted.length === 0) return new Map();
  const compared = [...deleted, ...added];
  const isFew = compared.length <= MAX_FILES_COMPARED;
  const fields = await names(['--name-status', '--diff-filter=R', isFew ? '-M' : '-M100%'], isFew ? compared : []);
  const renames = new Map<string, string>();
  for (let at = 0; at < fields.length; at += 3) {
    if (added.includes(fields[at + 2])) renames.set(fields[at + 2], fields[at + 1]);
  }
  return renames;
}
