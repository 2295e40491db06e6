import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { storeResults } from '../../pipeline/store-results.js';
import type { AnalysisOptions } from '../options/flags.js';
import { interruption } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';
import { type RoleOptions, withRoleLogs } from '../with-role-logs.js';

export async function run(options: RoleOptions & AnalysisOptions & { readonly db: string }): Promise<number> {
  const messages = new Messages('log');
  const signal = interruption();
  const userTables = (await loadAnalyses(options.analysis)).map(({ declared }) => declared);
  await withRoleLogs(options, messages, Number.POSITIVE_INFINITY, ({ results }, sources, prefix) =>
    withSink({ path: options.db, topic: results.topic.name, notice: messages.notice }, async (sink) => {
      sources.recall(await sink.call('currentEditions'));
      const progress = await sink.bookmarks('logProgress', results.topic.name);
      const finished = new Set(progress.finished);
      // Each database has a group of its own, since several sinks can read one topic.
      const monitoredAs = `${prefix}.sink-${await sink.bookmarks('databaseId')}`;
      const reader = results.reader({
        start: new Map(progress.resumeFrom === undefined ? [] : [[0, progress.resumeFrom]]),
        monitoredAs,
        wants: (edition) => !finished.has(edition),
      });
      messages.say(`storing ${results.topic.name} in ${options.db}; Kafka shows its lag as the group ${monitoredAs}`);
      await storeResults(
        reader,
        sink.store,
        ({ outcome }) => {
          if (outcome.source !== null) sources.noteCheck(outcome.source);
          sources.noteOutcome(outcome);
          messages.say(describeOutcome(outcome));
        },
        signal,
        userTables,
      );
    }),
  );
  messages.say('stopped');
  return 0;
}
