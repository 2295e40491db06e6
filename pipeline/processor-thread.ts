import { Failure } from '../core/failure.js';
import { startWorker } from '../core/workers.js';
import type { KafkaSettings } from '../log/kafka/settings.js';

export interface ProcessorConfig {
  readonly settings: KafkaSettings;
  readonly prefix: string;
  readonly maxOutageMs: number;
  /** The offset to start from in each partition of the events topic. */
  readonly start: ReadonlyMap<number, number>;
  /** Code cannot cross to another thread, so that loads it again. */
  readonly analysisFiles: readonly string[];
}

export type ProcessorMessage = { readonly notice: string } | { readonly failure: string };

/**
 * Runs the by-place stage between the topics, on a thread of its own, until `signal` aborts.
 * Encoding and decoding records is most of the work with Kafka, and this way the two overlap.
 */
export function runProcessorThread(
  config: ProcessorConfig,
  notice: (text: string) => void,
  signal: AbortSignal,
): Promise<void> {
  const worker = startWorker('processor', config);
  signal.addEventListener('abort', () => worker.postMessage('stop'), { once: true });
  return new Promise((resolve, reject) => {
    worker.on('message', (message: ProcessorMessage) =>
      'notice' in message ? notice(message.notice) : reject(new Failure(message.failure)),
    );
    worker.on('error', reject).on('exit', () => resolve());
  });
}
