import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { causeOf } from '../../core/failure.js';
import { expandGlob, isGlob } from './glob.js';
import type { Input, InputFile } from './input-file.js';

const TEXT_TABLE = /^[^.].*\.(csv|tsv)(\.gz)?$/i;
/** Excel keeps a lock file, named `~$…`, beside a workbook that is open. */
const BINARY_TABLE = /^(?!\.|~\$).*\.(parquet|xlsx)$/i;

export const isTableFile = (path: string): boolean =>
  [TEXT_TABLE, BINARY_TABLE].some((name) => name.test(basename(path)));

/** The tables among a folder's files. A workbook beside CSV files is likely a copy of them, or somebody's own work. */
export function tablesAmong(paths: readonly string[]): string[] {
  const texts = paths.filter((path) => TEXT_TABLE.test(basename(path)));
  return texts.length > 0 ? texts : paths.filter(isTableFile);
}

function localFile(path: string, mayBeOther: boolean): InputFile[] {
  const stats = statSync(path, { throwIfNoEntry: !mayBeOther });
  if (!stats?.isFile()) return [];
  const version = `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
  return [{ kind: 'file', name: basename(path), location: path, path: resolve(path), mayBeOther, version }];
}

/** The file at a path, or the tables of a folder or a glob. */
export function localFiles(path: string): Input[] {
  const missing = (cause: string): Input[] => [{ kind: 'missing', location: path, reason: `${path}: ${cause}` }];
  try {
    const isPattern = isGlob(path) && !existsSync(path);
    if (!isPattern && !statSync(path).isDirectory()) return localFile(path, false);
    const found = isPattern ? expandGlob(path) : readdirSync(path).map((name) => join(path, name));
    const files = tablesAmong(found.sort()).flatMap((one) => localFile(one, true));
    if (files.length > 0) return files;
    return missing(
      isPattern
        ? 'no CSV, Parquet or .xlsx file matches it'
        : 'the folder has no CSV files of its own, nor Parquet or .xlsx files',
    );
  } catch (error) {
    return missing(causeOf(error));
  }
}

/** Whether a watched file is still as it was when it was looked at. */
export function isAsSeen({ path, version, isChanging }: InputFile): boolean {
  return isChanging === undefined || localFile(path, true)[0]?.version === version;
}
