// Kills roles and Kafka nodes at seeded moments while editions flow, and checks every edition.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { interruption } from '../../cli/terminal/interruption.js';
import { wholeNumber } from '../../core/option-values.js';
import { ThreeNodes } from '../../scripts/kafka/three-nodes.js';
import { seededMishaps } from './mishaps.js';
import { Soak } from './soak.js';

const options = new Command('npm run soak --')
  .option('--kills <number>', 'how many', '200')
  .option('--seed <number>', 'decides who is killed, and when', '1')
  .parse()
  .opts<{ kills: string; seed: string }>();
const wanted = wholeNumber('--kills', options.kills, 1, 100_000);
const nextMishaps = seededMishaps(wholeNumber('--seed', options.seed, 1, 2 ** 31));

const folder = mkdtempSync(join(tmpdir(), 'epistream-soak-'));
console.log(`The roles' logs are in ${folder}, which is kept if the soak fails`);
const startedAt = performance.now();
const cluster = await ThreeNodes.create();
const soak = new Soak(cluster, folder);
const stop = (): Promise<unknown> => Promise.all([soak.stop(), cluster.remove()]);
interruption().addEventListener('abort', stop);
try {
  // The first edition makes the topics.
  await soak.sendEdition([]);
  for (let kills = 0; kills < wanted; ) {
    await soak.sendEdition(nextMishaps().slice(0, wanted - kills));
    kills = [...soak.kills.values()].reduce((sum, count) => sum + count, 0);
    console.log(`edition ${soak.editions} is right, after ${kills} kills`);
  }
} finally {
  await stop();
}
rmSync(folder, { recursive: true });
for (const [name, count] of [...soak.kills].sort()) console.log(`${name}: ${count}`);
console.log(
  `All ${soak.editions} editions were right, in ${((performance.now() - startedAt) / 60_000).toFixed(0)} minutes`,
);
