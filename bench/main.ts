import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { wholeNumber } from '../core/option-values.js';
import { analysis } from './suites/analysis.js';
import { asOf } from './suites/as-of.js';
import { dashboard } from './suites/dashboard.js';
import { database } from './suites/database.js';
import { days } from './suites/days.js';
import { editions } from './suites/editions.js';
import { follow } from './suites/follow.js';
import { history } from './suites/history.js';
import { idle } from './suites/idle.js';
import { kafka } from './suites/kafka.js';
import { later } from './suites/later.js';
import { peers } from './suites/peers.js';
import { thousand } from './suites/thousand.js';
import { versions } from './suites/versions.js';
import { watch } from './suites/watch.js';
import { type BenchOptions, Workbench } from './workbench.js';

const SUITES: Readonly<Record<string, (bench: Workbench) => void | Promise<void>>> = {
  peers,
  thousand,
  database,
  days,
  analysis,
  kafka,
  idle,
  editions,
  later,
  history,
  versions,
  'as-of': asOf,
  follow,
  watch,
  dashboard,
};

const command = new Command('npm run bench --')
  .addArgument(new Argument('[suite...]', 'all, by default').choices(Object.keys(SUITES)))
  .option('--input <file>', 'an ECDC daily file; a generated one by default')
  .option('--jhu <file>', "JHU's last file, for the dashboard; a generated one by default")
  .option(
    '--history <args...>',
    'for each real repository, the arguments of `history` as one word; generated ones by default',
  )
  .option(
    '--hub <args>',
    'the arguments of `history` for a real file of versions, as one word; a generated one by default',
  )
  .option('--baseline <folder>', 'another built checkout, whose `history` is timed too')
  .option('--keep <folder>', 'keep the generated files there, and use those that it has')
  .option('--runs <number>', 'how many runs make a median', '3')
  .parse();
const { runs, keep, ...options } = command.opts<BenchOptions & { runs: string; keep?: string }>();

const folder = keep ?? mkdtempSync(join(tmpdir(), 'epistream-bench-'));
mkdirSync(folder, { recursive: true });
try {
  const bench = new Workbench(folder, wholeNumber('--runs', runs, 1, 100), options);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node.js ${process.version}`,
  );
  for (const name of command.args.length > 0 ? command.args : Object.keys(SUITES)) {
    console.log(`\n== ${name}`);
    await SUITES[name](bench);
  }
} finally {
  if (!keep) rmSync(folder, { recursive: true, force: true });
}
