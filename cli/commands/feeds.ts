import { readFileSync } from 'node:fs';
import { Failure } from '../../core/failure.js';
import { builtInFeedPath, catalog } from '../../producer/fetching/feeds/catalog.js';
import { Messages } from '../terminal/messages.js';
import { commandLine } from '../terminal/outcomes.js';
import { print } from '../terminal/print.js';
import { tableOf } from '../terminal/table.js';

export async function run(name: string | undefined): Promise<number> {
  if (name === undefined) await list();
  else await print([readFileSync(pathOf(name), 'utf8')]);
  return 0;
}

async function list(): Promise<void> {
  const rows = catalog().map(({ name, title, cadence, publisher }) => [name, title, cadence, publisher]);
  await print(tableOf(['name', 'counts', 'cadence', 'publisher'], rows));
  new Messages().say(
    `Load one with ${commandLine('replay NAME')}, or a feed's past with ${commandLine('history NAME')}`,
  );
}

function pathOf(name: string): string {
  const path = builtInFeedPath(name);
  if (path) return path;
  const entries = catalog();
  const feeds = entries.filter(({ kind }) => kind === 'feed').map((feed) => feed.name);
  const cause = entries.some((entry) => entry.name === name)
    ? `${name} has no feed file, since its files are recognised by their headers`
    : `there is no feed named ${name}`;
  throw new Failure(`${cause}. The feeds are ${feeds.join(', ')}`);
}
