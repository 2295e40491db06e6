import type { Outcome } from '../core/outcome.js';
import { recipeOf } from '../processor/registry.js';
import type { LoadedAnalysis } from '../processor/user-analysis/per-place.js';
import type { EditionJob } from '../producer/interpreting/edition-job.js';
import { outcomeIfUnchanged } from '../sink/writing/admission.js';
import { Receipts } from './receipts.js';
import { type PipelineWork, runPipeline, storeIn } from './run-pipeline.js';
import type { SinkThread } from './sink-thread.js';
import { inProcessTransport, type KafkaRoute, kafkaTransport } from './transport.js';

/** Longer than a broker is waited for, so that its absence is what gets reported. */
const KAFKA_SILENCE_LIMIT_MS = 180_000;

/** Runs the whole pipeline into a database, in process or through Kafka. */
export async function loadInto(
  sink: SinkThread,
  job: EditionJob & { readonly analyses?: readonly LoadedAnalysis[] },
  kafka: KafkaRoute | undefined,
  work: PipelineWork,
): Promise<void> {
  const { analyses = [] } = job;
  const recipe = recipeOf(analyses.map(({ declared }) => declared));
  const known = await sink.call('currentEditions');
  const receipts = new Receipts(kafka && KAFKA_SILENCE_LIMIT_MS);
  const transport = kafka
    ? await kafkaTransport(
        kafka.settings,
        kafka.topicPrefix ?? `epistream-${await sink.bookmarks('databaseId')}`,
        { notice: job.reporter.notice, maxOutageMs: kafka.maxOutageMs },
        (token) => receipts.isAwaited(token),
        analyses,
      )
    : inProcessTransport(1, analyses);

  const receiptIfCurrent = async (source: string, fingerprint: string): Promise<Outcome | undefined> => {
    const current = (await sink.call('currentEditions')).find((edition) => edition.source === source);
    return outcomeIfUnchanged(fingerprint, recipe, current);
  };
  await runPipeline(
    {
      transport,
      receipts,
      receiptIfCurrent,
      editionsOf: (source) => sink.bookmarks('editionsOf', source),
      takeResults: storeIn(sink.store, receipts),
    },
    job,
    (producer, signal) => {
      for (const { source, origin } of known) producer.recall(source, origin);
      return work(producer, signal);
    },
  );
}
