import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { median } from 'simple-statistics';
import { sampleFiles } from '../../cli/demo/sample-files.js';
import { jhuFile } from '../../cli/demo/world-files.js';
import { dayOf } from '../../core/calendar.js';
import { replay } from '../../library/replay.js';
import { launchChromium, untilDrawn, VIEWS } from '../../scripts/browser.js';
import { EPISTREAM } from '../measure.js';
import type { Workbench } from '../workbench.js';

/** Two editions of a JHU file, with generated Italian files, so that every view has something to draw. */
async function fill(bench: Workbench, db: string): Promise<void> {
  const files = sampleFiles(1);
  files.delete('ecdc.csv');
  files.set('jhu.csv', jhuFile(289, { firstDay: dayOf('2020-01-22'), lastDay: dayOf('2023-03-09') }, 1));
  for (const [name, text] of files) writeFileSync(bench.path(name), text);
  const inputs = [...files.keys()].map((name) => (name === 'jhu.csv' && bench.jhuInput) || bench.path(name));
  await replay(bench.jhuInput ?? bench.path('jhu.csv'), { db, until: '2023-03-01' });
  await replay(inputs, { db });
}

/** From asking for the page, in a new browser context, until its charts are drawn. */
export async function dashboard(bench: Workbench): Promise<void> {
  const db = bench.path('dashboard.db');
  await fill(bench, db);
  const browser = await launchChromium();
  const server = spawn(EPISTREAM[0], [EPISTREAM[1], 'serve', '--port', '0', '--db', db]);
  try {
    const url = /http\S+/.exec(String(await once(server.stderr, 'data')))?.[0];
    for (const view of VIEWS) {
      const times: number[] = [];
      for (let run = 0; run < bench.runs; run++) {
        const page = await browser.newPage();
        const startedAt = performance.now();
        await page.goto(`${url}?view=${view}&source=jhu`);
        await untilDrawn(page);
        times.push(performance.now() - startedAt);
        if (await page.locator('#failure, #no-source').count()) throw new Error(`the view ${view} drew nothing`);
        await page.close();
      }
      console.log(`${view}: ${median(times).toFixed(0)} ms`);
    }
  } finally {
    server.kill();
    await browser.close();
  }
}
