import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { dailyEditions, EDITIONS } from '../daily-editions.js';
import { EPISTREAM } from '../measure.js';
import type { Workbench } from '../workbench.js';

/** The memory of one `follow` process as it takes in a hundred editions from a loopback server. */
export async function follow(bench: Workbench): Promise<void> {
  const editions = dailyEditions(bench);
  const server = createServer((_, response) => response.writeHead(200).end(editions.next().value ?? ''));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/ecdc.csv`;
  const child = spawn(EPISTREAM[0], [EPISTREAM[1], 'follow', url, '--every', '1ms', '--db', bench.path('follow.db')]);

  for await (const line of createInterface({ input: child.stderr })) {
    const edition = Number(/edition (\d+) loaded/.exec(line)?.[1]);
    if (edition % 20 !== 0) continue;
    const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]);
    console.log(`peak after ${edition} editions: ${((peak * 1024) / 1e6).toFixed(0)} MB`);
    if (edition === EDITIONS) child.kill();
  }
  server.close();
}
