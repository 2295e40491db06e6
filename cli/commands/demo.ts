import { existsSync, writeFileSync } from 'node:fs';
import { Failure } from '../../core/failure.js';
import type { Outcome } from '../../core/outcome.js';
import { loadInto } from '../../pipeline/load-into.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import type { InputFile } from '../../producer/fetching/input-file.js';
import { fileSettings } from '../../producer/options/reading-options.js';
import { withScratch } from '../../producer/scratch.js';
import type { Producer } from '../../producer/sending/producer.js';
import { resetDemoDatabase } from '../../sink/writing/reset-demo-database.js';
import { LINE_LIST_FEED, lineList } from '../demo/line-list.js';
import { earlierEcdcFile, sampleFiles } from '../demo/sample-files.js';
import { WEEKLY_FEED, weeklyEditions } from '../demo/weekly-editions.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { commandLine, describeOutcome } from '../terminal/outcomes.js';
import { print } from '../terminal/print.js';
import { printable } from '../terminal/printable.js';
import { tableLines } from '../terminal/table.js';
import { type ServeOptions, withDashboard } from '../with-dashboard.js';

const SEED = 2020;
/** Slow enough to watch the charts fill in. */
const SERVED_DAYS_PER_SECOND = 60;

const SAMPLES = [
  [
    'The fastest-rising 7-day averages on 1 November 2020',
    "SELECT rank, place, increase_pct FROM top_increase WHERE source = 'ecdc' AND date = '2020-11-01' ORDER BY rank LIMIT 5",
  ],
  [
    'Daily cases by continent in the week of 2 November 2020',
    "SELECT continent, mean, min, max FROM continent_week WHERE source = 'ecdc' AND week = '2020-11-02' ORDER BY mean DESC",
  ],
  [
    "Italy's vaccination campaign beside intensive care",
    'SELECT month, doses, first_dose_pct, mean_intensive_care, closed FROM coverage_monthly ORDER BY month',
  ],
];

export async function run(options: ServeOptions): Promise<number> {
  const messages = new Messages();
  const signal = interruption();
  const speed = options.serve ? SERVED_DAYS_PER_SECOND : undefined;
  const job = { options: { synthetic: true, speed }, reporter: messages, signal };
  if (existsSync(options.db)) resetDemoDatabase(options.db);

  await withDashboard(options, messages, signal, async () => {
    messages.say(`Replaying synthetic data into ${options.db}. Every figure is made up.`);
    await untilAborted(signal, () =>
      withSink({ path: options.db, isCatchingUp: true }, (sink) =>
        loadInto(sink, job, undefined, (producer) => replaySamples(producer, messages)),
      ),
    );
    if (!signal.aborted) await showResults(options.db);
    return { keepServing: true };
  });
  return signal.aborted && !options.serve ? INTERRUPTED_EXIT_CODE : 0;
}

/** ECDC's file comes twice and the weekly one many times, and the line list holds its past: so there are nowcasts. */
function replaySamples(producer: Producer<Outcome>, messages: Messages): Promise<void> {
  return withScratch(async (scratch) => {
    const input = (name: string, text: string, publishedAt: string): InputFile => {
      const path = scratch.newPath();
      writeFileSync(path, text);
      return { kind: 'file', name, location: `synthetic ${name}`, path, publishedAt };
    };
    const check = (outcome: Outcome): void => {
      if (outcome.kind === 'refused') throw new Failure(describeOutcome(outcome));
    };
    const report = (outcome: Outcome): void => {
      check(outcome);
      messages.say(`  ${describeOutcome(outcome)}`);
    };
    const files = sampleFiles(SEED);
    const earlier = earlierEcdcFile(files.get('ecdc.csv') ?? '');
    await producer.produce([input('ecdc.csv', earlier, '2020-12-04T09:00:00Z')], report);
    // Only its name says what a JHU file counts.
    const later = [...files].map(([name, text]) =>
      input(name.replace('jhu', 'jhu-confirmed'), text, '2021-05-20T09:00:00Z'),
    );
    await producer.produce(later, report);

    const [feed, editions] = [fileSettings(WEEKLY_FEED), weeklyEditions(SEED)];
    for (const [index, { text, publishedAt }] of editions.entries()) {
      const isLast = index === editions.length - 1;
      await producer.produce([{ ...input('flu.csv', text, publishedAt), feed }], isLast ? report : check);
    }
    const cases = {
      ...input('measles.csv', lineList(SEED), '2021-05-20T09:00:00Z'),
      feed: fileSettings(LINE_LIST_FEED),
    };
    await producer.produce([cases], (outcome, version) => (version?.isLast ? report : check)(outcome));
  });
}

async function showResults(db: string): Promise<void> {
  await withSnapshot({ db }, async (snapshot) => {
    for (const [title, sql] of SAMPLES) await print([`\n${title} (synthetic)\n`, ...tableLines(snapshot.stream(sql))]);
  });
  const next = [
    ['See the charts', commandLine('serve', db)],
    ['List the tables', commandLine('query', db)],
    ['Load a live feed', commandLine('history us-flu')],
    ['List the real data', commandLine('feeds')],
  ];
  await print(['\n', ...next.map(([what, command]) => `${`${what}:`.padEnd(20)}${printable(command)}\n`)]);
}
