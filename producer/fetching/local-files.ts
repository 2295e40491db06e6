import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { causeOf } from '../../core/failure.js';
import type { Input, InputFile } from './input-file.js';

export const TABLE_FILE = /^[^.].*\.(csv|tsv)(\.gz)?$/i;

function localFile(path: string, mayBeOther: boolean): InputFile[] {
  const stats = statSync(path, { throwIfNoEntry: !mayBeOther });
  if (!stats?.isFile()) return [];
  const version = `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
  return [{ kind: 'file', name: basename(path), location: path, path: resolve(path), mayBeOther, version }];
}

/** The file at a path, or the CSV files of the folder there. */
export function localFiles(path: string): Input[] {
  const missing = (cause: string): Input[] => [{ kind: 'missing', location: path, reason: `${path}: ${cause}` }];
  try {
    if (!statSync(path).isDirectory()) return localFile(path, false);
    const names = readdirSync(path).filter((name) => TABLE_FILE.test(name));
    const files = names.sort().flatMap((name) => localFile(join(path, name), true));
    return files.length > 0 ? files : missing('the folder has no CSV files of its own');
  } catch (error) {
    return missing(causeOf(error));
  }
}

/** Whether a watched file is still as it was when it was looked at. */
export function isAsSeen({ path, version, isChanging }: InputFile): boolean {
  return isChanging === undefined || localFile(path, true)[0]?.version === version;
}
