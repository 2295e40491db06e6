import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dashboardUrl, eventually, start, succeed } from '../support/cli.js';
import { newFolder, write } from '../support/files.js';
import { newRepository, startGitServer } from '../support/git.js';
import { FLU_REPOSITORY, madeUpFlu } from '../support/made-up-flu.js';
import { startUpstream } from '../support/upstream.js';

const tutorial = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');

it("runs the tutorial's commands, which print what it shows", async () => {
  const [repository, cwd, chat] = [newRepository(), newFolder(), await startUpstream()];
  for (const commit of madeUpFlu()) repository.commit(...commit);
  const mirror = ['--mirror', (await startGitServer(repository.folder, FLU_REPOSITORY)).url];
  chat.files.set('/hook', 'ok');
  const options = { cwd, env: { XDG_CACHE_HOME: newFolder() } };

  const runLine = async (line) => {
    const [, command, ...args] = Array.from(
      line.replace('https://chat.example.org', chat.url).matchAll(/"(.*?)"|\S+/g),
      ([word, quoted]) => quoted ?? word,
    );
    if (command === 'history') return (await succeed([command, ...args, ...mirror], options)).stderr;
    if (command !== 'serve' && command !== 'follow') return (await succeed([command, ...args], options)).stdout;
    const running = start([command, ...args, ...(command === 'serve' ? ['--port', '0'] : mirror)], options);
    if (command === 'serve') expect((await fetch(await dashboardUrl(running))).status).toBe(200);
    else await eventually(() => expect(chat.requests).toHaveLength(1));
    expect((await running.stop()).code).toBe(0);
    return '';
  };

  let [output, compared] = ['', 0];
  for (const [, kind, text] of tutorial.matchAll(/```(\w+)\n(.*?)```/gs)) {
    if (kind === 'csv') write('cases.csv', text, cwd);
    if (kind === 'sh') {
      output = '';
      for (const line of text.trim().split('\n')) output += await runLine(line);
    }
    if (kind !== 'text') continue;
    expect(output).toContain(text.replace(/\n…\n$/, ''));
    compared++;
  }
  expect([compared, existsSync(join(cwd, 'site/index.html'))]).toEqual([6, true]);
});
