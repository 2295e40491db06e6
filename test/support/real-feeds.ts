import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { conformancePath, expectToConform } from './conformance.js';
import { startUpstream } from './upstream.js';

/** The conformance folder has the feeds' files in `feeds/`, laid out as on a mirror. */
export const realFeed = (path) => conformancePath(`feeds/${path}`);

export const expectFeedToConform = (db, name) => expectToConform(db, name, conformancePath(`series/expected/${name}`));

export async function startFeedMirror() {
  const mirror = await startUpstream();
  for (const path of readdirSync(realFeed(''), { recursive: true }).filter((name) => /\.[ct]sv$/.test(name))) {
    mirror.files.set(`/${path.replaceAll(sep, '/')}`, readFileSync(realFeed(path)));
  }
  return mirror;
}
