import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildProgram } from '../../cli/program.js';
import { run } from '../support/cli.js';
import { load } from '../support/database.js';
import { ecdc, newDb, newFolder, write } from '../support/files.js';
import { RELEASES, releasedJson } from '../support/release.js';

const COMMANDS = RELEASES.flatMap((release) =>
  Object.entries(releasedJson(release, 'commands.json')).map((command) => [release, ...command]),
);

it.each(COMMANDS)('as in %s, %s takes its arguments and flags', async (_, name, released) => {
  const program = buildProgram(() => {});
  const flags = released.flags
    .split('; ')
    .filter(Boolean)
    .flatMap((spelled) => {
      const [, short, long, takesValue] = /^(?:(-\w), )?(\S+)( <)?/.exec(spelled);
      const value = long === '--format' ? 'csv' : '1';
      return (short ? [short, long] : [long]).map((flag) => (takesValue ? [flag, value] : [flag]));
    });
  let parsed = [];
  program.commands
    .find((command) => command.name() === name)
    .action((...args) => {
      parsed = args.at(-1).args;
    });
  await program.parseAsync([name, ...released.arguments, ...flags.flat()], { from: 'user' });
  expect(parsed).toEqual(released.arguments);
});

it('a feed file takes every key of release 0.2, and needs no further one', () => {
  const released = releasedJson('0.2', 'feed-keys.json');
  const schema = JSON.parse(readFileSync(new URL('../../feeds/feed.schema.json', import.meta.url), 'utf8'));
  expect(schema.properties).toMatchObject(released.properties);
  expect(released.required).toEqual(expect.arrayContaining(schema.required));
});

it('exits with 0 for success, 1 for a failure or a refusal, and 2 for a wrong call', async () => {
  const [file, db] = [write('ecdc.csv', ecdc()), await load(write('ecdc.csv', ecdc(2)))];
  const calls = [
    [0, '--version'],
    [0, 'replay', file, '--db', newDb()],
    [0, 'query', 'edition', '--db', db],
    [0, 'status', '--db', db],
    [0, 'export', newFolder(), '--db', db],
    [1, 'replay', write('notes.csv', 'a,b\n1,2\n'), '--db', newDb()],
    [1, 'replay', join(newFolder(), 'absent.csv'), '--db', newDb()],
    [1, 'query', 'select nothing', '--db', db],
    [1, 'query', 'edition', '--as-of', '9', '--db', db],
    [1, 'forget', 'jhu', '--yes', '--db', db],
    [1, 'history', newFolder(), 'a.csv', '--db', newDb()],
    [2, 'replay'],
    [2, 'replay', file, '--until', 'soon'],
    [2, 'replay', file, '--source', 'flu'],
    [2, 'query', 'edition', '--as-of', 'noon', '--db', db],
    [2, 'process'],
    [2, 'dance'],
  ];
  for (const [code, ...args] of calls) expect((await run(args)).code, args.join(' ')).toBe(code);
});
