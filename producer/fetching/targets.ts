import { existsSync } from 'node:fs';
import { UsageError } from '../../core/usage-error.js';
import type { FileSettings } from '../options/reading-options.js';
import { addressOf, type Target } from './address.js';
import { builtInFeedPath } from './feeds/catalog.js';
import { addressIn, type Feed, isFeedFile, noteUnusedFlags, readFeed } from './feeds/feed.js';
import type { DownloadJob } from './http/download.js';
import { upstreamFiles } from './upstreams.js';

/**
 * Reads the feeds among the arguments, and gives a function that lists all the targets: an upstream gains files over
 * the years. A file or folder wins over a feed or an upstream of the same name.
 */
export async function resolveTargets(
  args: readonly string[],
  flags: FileSettings,
  job: DownloadJob,
): Promise<() => Target[]> {
  const { mirror } = job;
  const names = [...new Set(args)];
  const isFeed = (arg: string): boolean => isFeedFile(arg) || (!existsSync(arg) && builtInFeedPath(arg) !== undefined);
  const hasOthers = !names.every(isFeed);
  if (!hasOthers) noteUnusedFlags(flags, job.reporter);

  const describers = new Map(hasOthers ? [[flags.source, '--source']] : []);
  const lists: Array<Target[] | (() => Target[])> = [];
  for (const arg of names) {
    if (isFeed(arg)) {
      const feed = await readFeed(arg, job);
      const { source } = feed.settings;
      const other = describers.get(source);
      if (other) throw new UsageError(`${other} and ${feed.location} both describe the source ${source}; rename one`);
      describers.set(source, feed.location);
      lists.push(feedTargets(feed, mirror));
    } else if (!existsSync(arg) && upstreamFiles(arg, mirror)) {
      lists.push(() => upstreamTargets(arg, mirror));
    } else {
      lists.push([{ ...addressOf(arg, mirror), role: {} }]);
    }
  }
  const { source, populationFile } = flags;
  if (hasOthers && populationFile !== undefined) {
    lists.push([{ ...addressOf(populationFile, mirror), role: { source, isPopulation: true } }]);
  }
  return () => lists.flatMap((list) => (Array.isArray(list) ? list : list()));
}

function upstreamTargets(name: string, mirror: URL | undefined): Target[] {
  const files = upstreamFiles(name, mirror) ?? [];
  return files.map(({ source, ...file }) => ({
    kind: 'url',
    ...file,
    getsUserHeaders: Boolean(mirror),
    role: { source },
  }));
}

function feedTargets(feed: Feed, mirror: URL | undefined): Target[] {
  const { settings, inputs } = feed;
  const { populationFile } = settings;
  const role = { source: settings.source, feed: settings };
  const targets: Target[] = inputs.map((input) => ({ ...addressIn(feed, input, mirror), role }));
  if (populationFile === undefined) return targets;
  return [...targets, { ...addressIn(feed, populationFile, mirror), role: { ...role, isPopulation: true } }];
}
