import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { basename, dirname, isAbsolute, normalize, relative } from 'node:path';
import { timestampOf } from '../../core/calendar.js';
import { codeOf, Failure } from '../../core/failure.js';
import type { Scratch } from '../scratch.js';
import { atCommit, type InputFile } from './input-file.js';
import { TABLE_FILE } from './local-files.js';

export interface Commit {
  readonly hash: string;
  readonly committedAt: string;
}

/** Reads the past of some paths through git's plumbing, so the repository may be bare and is never changed. */
export class GitRepository {
  /** Relative to the repository's folder. */
  readonly paths: readonly string[];
  private readonly pathspecs: readonly string[];
  private emptyTree: string | undefined;

  constructor(
    private readonly folder: string,
    paths: readonly string[],
  ) {
    this.paths = paths.map((path) => normalize(isAbsolute(path) ? relative(folder, path) : path));
    // With this magic, `*` never crosses a slash, and `**` does.
    this.pathspecs = this.paths.map((path) => `:(glob)${path}`);
  }

  /** The first-parent commits that change the paths, oldest first. */
  async commits(): Promise<Commit[]> {
    const listing = await this.git(
      'rev-list',
      '--first-parent',
      '--reverse',
      '--timestamp',
      'HEAD',
      '--',
      ...this.pathspecs,
    );
    return listing
      .split('\n')
      .filter(Boolean)
      .map((line) => {
        const [seconds, hash] = line.split(' ');
        return { hash, committedAt: timestampOf(new Date(Number(seconds) * 1000)) };
      });
  }

  /** Copies of the matching files as they were at a commit. */
  async filesAt({ hash, committedAt }: Commit, scratch: Scratch): Promise<InputFile[]> {
    // Only a diff takes globs, so the commit is compared with the empty tree.
    this.emptyTree ??= (await this.git('hash-object', '-t', 'tree', '--stdin')).trim();
    const listing = await this.git(
      'diff-tree',
      '-r',
      '-z',
      '--relative',
      this.emptyTree,
      hash,
      '--',
      ...this.pathspecs,
    );
    const files: InputFile[] = [];
    for (const [, blob, path] of listing.matchAll(/:\d+ 100\d+ \w+ (\w+) A\0([^\0]+)\0/g)) {
      const isNamed = this.paths.some((named) => named === normalize(path));
      if (!isNamed && !this.isWanted(path)) continue;
      const copy = scratch.newPath();
      await this.saveBlob(blob, copy);
      const location = atCommit(path, hash);
      files.push({
        kind: 'file',
        name: basename(path),
        location,
        path: copy,
        publishedAt: committedAt,
        mayBeOther: !isNamed,
      });
    }
    return files;
  }

  /** Git takes a folder for all that is below it; here, as on disk, it stands for its own CSV files. */
  private isWanted(path: string): boolean {
    const isOwnFile = this.paths.some((named) => normalize(`${named}/`) === normalize(`${dirname(path)}/`));
    return TABLE_FILE.test(basename(path)) && (isOwnFile || this.paths.some((named) => /[*?[]/.test(named)));
  }

  private async saveBlob(blob: string, path: string): Promise<void> {
    const fd = openSync(path, 'w');
    try {
      const git = spawn('git', ['-C', this.folder, 'cat-file', 'blob', blob], { stdio: ['ignore', fd, 'ignore'] });
      const [exitCode] = await once(git, 'close');
      if (exitCode !== 0) throw new Failure(`${this.folder}: git could not read the object ${blob}`);
    } finally {
      closeSync(fd);
    }
  }

  private git(...args: string[]): Promise<string> {
    return new Promise((resolve, reject) => {
      const git = execFile('git', ['-C', this.folder, ...args], { maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
        if (!error) resolve(stdout);
        else if (codeOf(error) === 'ENOENT') reject(new Failure('history needs git, which is not installed'));
        else if (/bad revision 'HEAD'/.test(stderr))
          reject(new Failure(`${this.folder}: the repository has no commits`));
        else reject(new Failure(`${this.folder}: ${stderr.split('\n')[0].replace(/^fatal: /, '')}`));
      });
      git.stdin?.end();
    });
  }
}
