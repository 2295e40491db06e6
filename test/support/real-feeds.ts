import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { conformancePath, expectToConform } from './conformance.js';
import { startUpstream } from './upstream.js';

/** The conformance folder has the feeds' files in `feeds/`, laid out as on a mirror. */
export const realFeed = (path) => conformancePath(`feeds/${path}`);

export function expectFeedToConform(db, name) {
  const folders = ['versions', 'series'].map((kind) => conformancePath(`${kind}/expected/${name}`));
  expectToConform(db, name, folders.find(existsSync));
}

export async function startFeedMirror() {
  const mirror = await startUpstream();
  for (const path of readdirSync(realFeed(''), { recursive: true }).filter((name) =>
    /\.([ct]sv|parquet)$/.test(name),
  )) {
    mirror.files.set(`/${path.replaceAll(sep, '/')}`, readFileSync(realFeed(path)));
  }
  return mirror;
}
