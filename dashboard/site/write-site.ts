import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, Failure, isSystemError } from '../../core/failure.js';
import type { Overview } from '../api-types.js';
import { SITE_META } from '../site-layout.js';
import type { SiteFile } from './site-files.js';

// A site is `index.html` and a version: a folder with all the other files, named by a hash of them. The version is
// written first, and `index.html` is then replaced by a rename. So a visitor gets one whole version or the other, even
// through a cache, and a crash leaves the old one standing.

const OWN_FOLDER = /^epistream-[0-9a-f]{16}(\.partial)?$/;
const VERSION_IN_PAGE = new RegExp(`<meta name="${SITE_META}" content="(epistream-[0-9a-f]{16})/"`);

/** It goes into the page, since a plain file server sends no such header. */
const POLICY = "default-src 'self'; img-src 'self' blob:; object-src 'none'; base-uri 'none'";

export interface Site {
  /** The server's `index.html`. */
  readonly page: string;
  readonly sources: readonly string[];
  readonly files: Iterable<SiteFile>;
}

interface Written {
  readonly version: string;
  readonly files: number;
  readonly bytes: number;
}

export function writeSite(folder: string, site: Site): Written {
  try {
    const earlier = versionShown(folder);
    const draft = join(folder, `epistream-${randomBytes(8).toString('hex')}.partial`);
    mkdirSync(join(draft, 'files', 'outlines'), { recursive: true });
    const startedAt = statSync(draft).mtimeMs;
    try {
      const written = writeFiles(join(draft, 'files'), site.files);
      const { version } = written;
      writeFileSync(join(draft, 'index.html'), pageFor(site.page, version));
      if (!existsSync(join(folder, version))) renameSync(join(draft, 'files'), join(folder, version));
      renameSync(join(draft, 'index.html'), join(folder, 'index.html'));
      // Pages that are open go on reading the version before, unless it has a source that is no longer to be public.
      const keepsEarlier = earlier !== undefined && hasOnly(join(folder, earlier), site.sources);
      removeOthers(folder, keepsEarlier ? [version, earlier] : [version], startedAt);
      return written;
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  } catch (error) {
    throw isSystemError(error) ? new Failure(`cannot write to ${folder}: ${causeOf(error)}`) : error;
  }
}

function versionShown(folder: string): string | undefined {
  const path = join(folder, 'index.html');
  if (!existsSync(path)) return undefined;
  const version = VERSION_IN_PAGE.exec(readFileSync(path, 'utf8'))?.[1];
  if (!version)
    throw new Failure(`${path} was not written by epistream, so it is left alone; publish to another folder`);
  return version;
}

function writeFiles(folder: string, files: Iterable<SiteFile>): Written {
  const hash = createHash('sha256');
  const size = { files: 0, bytes: 0 };
  for (const [name, text] of files) {
    const content = Buffer.from(text);
    writeFileSync(join(folder, name), content);
    hash.update(`${name} ${content.length}\n`).update(content);
    size.files++;
    size.bytes += content.length;
  }
  return { version: `epistream-${hash.digest('hex').slice(0, 16)}`, ...size };
}

function pageFor(page: string, version: string): string {
  const metas = `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />
    <meta name="${SITE_META}" content="${version}/" />`;
  return page.replace(/ (href|src)="/g, `$&${version}/`).replace('<title>', `${metas}\n    <title>`);
}

function hasOnly(version: string, sources: readonly string[]): boolean {
  const path = join(version, 'overview.json');
  if (!existsSync(path)) return false;
  return (JSON.parse(readFileSync(path, 'utf8')) as Overview).sources.every(({ source }) => sources.includes(source));
}

/** Removes older versions, and what a crash left. Anything written to since `startedAt` belongs to a run beside this one. */
function removeOthers(folder: string, kept: readonly string[], startedAt: number): void {
  const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  for (const name of readdirSync(folder).filter((one) => OWN_FOLDER.test(one) && !kept.includes(one))) {
    const path = join(folder, name);
    if (Math.max(changedAt(path), changedAt(join(path, 'files'))) > startedAt) continue;
    // By way of another name, since a version that was half removed must not pass for a whole one.
    const doomed = name.endsWith('.partial') ? path : `${path}.partial`;
    renameSync(path, doomed);
    rmSync(doomed, { recursive: true, force: true });
  }
}
