import { createHash } from 'node:crypto';
import {
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { MS_PER_DAY } from '../../../core/calendar.js';
import { causeOf, Failure } from '../../../core/failure.js';
import { fileNameOf, locationOf } from '../http/urls.js';

const HASH_BYTES = { sha1: 20, sha256: 32 };

/** How a repository names its objects. */
export type HashName = keyof typeof HASH_BYTES;

const shortDigest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);

/** The git objects of one remote repository that earlier runs have fetched. */
export class ObjectCache {
  readonly objects: string;
  private readonly packs: string;

  constructor(
    url: URL,
    private readonly hashName: HashName,
  ) {
    const name = `${fileNameOf(url).replace(/[^\w.-]/g, '')}-${shortDigest(locationOf(url))}`;
    const folder = join(cacheFolder(), 'epistream', name);
    this.objects = join(folder, hashName === 'sha1' ? 'objects' : `objects-${hashName}`);
    this.packs = join(this.objects, 'pack');
    try {
      mkdirSync(this.packs, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw new Failure(
        `${folder}: ${causeOf(error)}. Set XDG_CACHE_HOME to another folder, or name a clone with --repo`,
      );
    }
  }

  /** The branch's newest commit when it was last fetched. */
  lastTip(branch: string | undefined): string | undefined {
    const path = this.tipPath(branch);
    return existsSync(path) ? /^[0-9a-f]{40,64}$/.exec(readFileSync(path, 'latin1'))?.[0] : undefined;
  }

  noteTip(branch: string | undefined, commit: string): void {
    writeFileSync(this.tipPath(branch), commit);
  }

  /** One damaged pack may leave holes in what the others hold, so all go, and are fetched again. */
  async dropIfDamaged(): Promise<void> {
    const names = readdirSync(this.packs);
    for (const name of names.filter((one) => one.startsWith('tmp_'))) {
      // A killed fetch leaves its download behind. A recent one may belong to a fetch that is still running.
      const path = join(this.packs, name);
      const changedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - changedAt > MS_PER_DAY) rmSync(path, { force: true });
    }
    for (const name of names.filter((one) => /^pack-.*\.(pack|idx)$/.test(one))) {
      if (await this.isSound(join(this.packs, name)).catch(() => false)) continue;
      for (const entry of readdirSync(this.objects))
        rmSync(join(this.objects, entry), { recursive: true, force: true });
      mkdirSync(this.packs, { recursive: true });
      return;
    }
  }

  /** A pack, like its index, ends with the hash of all that comes before. */
  private async isSound(path: string): Promise<boolean> {
    const start = statSync(path).size - HASH_BYTES[this.hashName];
    const hash = createHash(this.hashName);
    for await (const chunk of createReadStream(path, { end: start - 1 })) hash.update(chunk);
    return hash.digest().equals(await buffer(createReadStream(path, { start })));
  }

  private tipPath(branch: string | undefined): string {
    return join(this.objects, `tip-${shortDigest(branch ?? '')}`);
  }
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(XDG_CACHE_HOME || LOCALAPPDATA || usual);
}
