import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { causeOf, Failure } from '../../../core/failure.js';
import { flagOf } from '../../../core/option.js';
import { type FileSettings, fileSettings, isFixedByFeed } from '../../options/reading-options.js';
import { Refusal } from '../../refusal.js';
import type { Reporter } from '../../reporter.js';
import { withScratch } from '../../scratch.js';
import { type Address, addressOf } from '../address.js';
import { gatherInputs } from '../gather-inputs.js';
import type { DownloadJob } from '../http/download.js';
import { mirrored, rawFileOf, urlOf } from '../http/urls.js';
import { builtInFeedPath, FEED_ENDING } from './catalog.js';
import { checkFeed } from './check-feed.js';
import type { FeedFile } from './feed-schema.js';

/** One source, described once. */
export interface Feed {
  /** The name, path or URL by which the user knows it. */
  readonly location: string;
  /** Where its file is; undefined for a built-in feed. */
  readonly address: Address | undefined;
  readonly settings: FileSettings;
  readonly inputs: readonly string[];
  readonly git: FeedFile['git'];
}

export function isFeedFile(arg: string): boolean {
  return (urlOf(arg)?.pathname ?? arg).toLowerCase().endsWith(FEED_ENDING);
}

/** Reads a built-in feed by its name, or a feed file by its path or URL. */
export async function readFeed(arg: string, job: DownloadJob): Promise<Feed> {
  const builtIn = builtInFeedPath(arg);
  // The built-in ones are checked by a test, which spares each run the loading of the validator.
  if (builtIn) return feedOf(JSON.parse(readFileSync(builtIn, 'utf8')), arg, undefined);

  const address = addressOf(arg, job.mirror);
  return withScratch(async (scratch) => {
    const [file] = await gatherInputs([{ ...address, role: {} }], scratch, job);
    if (file.kind === 'missing') throw new Failure(file.reason);
    return feedOf(await checkFeed(bytesOf(file), file.location), file.location, address);
  });
}

/** What a path or URL in a feed stands for. */
export function addressIn({ address, location }: Feed, input: string, mirror: URL | undefined): Address {
  const url = urlOf(input);
  if (url) {
    const target = mirrored(rawFileOf(url) ?? url, mirror);
    // A feed from a server cannot have the user's headers sent anywhere else.
    const getsUserHeaders = address?.kind === 'path' || [mirror?.origin, address?.url.origin].includes(target.origin);
    return { kind: 'url', url: target, getsUserHeaders };
  }
  if (address?.kind === 'url') {
    const target = URL.canParse(input, address.url.href) ? new URL(input, address.url) : undefined;
    if (target?.origin === address.url.origin) return { ...address, url: target };
    throw new Refusal(location, `"${input}" is neither an http URL nor a path on the same server`);
  }
  return { kind: 'path', path: isAbsolute(input) ? input : join(dirname(address?.path ?? ''), input) };
}

/** For a command whose only inputs are feeds. */
export function noteUnusedFlags(flags: Readonly<Record<string, unknown>>, reporter: Reporter): void {
  const unused = Object.keys(flags).filter((key) => isFixedByFeed(key) && flags[key] !== undefined);
  if (unused.length === 0) return;
  const given = unused.map(flagOf).join(', ');
  reporter.notice(`a feed describes its own files, so nothing takes ${given}. Change a copy of the feed instead`);
}

function bytesOf({ path, location }: { readonly path: string; readonly location: string }): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Refusal(location, causeOf(error));
  }
}

function feedOf(file: FeedFile, location: string, address: Address | undefined): Feed {
  try {
    const settings = fileSettings(file, (key) => `"${key}"`);
    const feed = { location, address, settings, inputs: [file.inputs].flat(), git: file.git };
    for (const input of feed.inputs) urlOf(input);
    return feed;
  } catch (error) {
    if (error instanceof Failure) throw new Refusal(location, error.message);
    throw error;
  }
}
