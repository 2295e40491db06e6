import { pause } from '../../core/pause.js';
import { isPermanent } from './errors.js';
import type { Topic } from './topic.js';

const EVERY_MS = 2000;
/** Kafka forgets the offsets of a group without members some days after they were committed. */
const RENEW_AFTER_MS = 3_600_000;

/**
 * Commits a reader's offsets under a group that it never joins or reads, so that Kafka's tools show its lag.
 * It goes on until `signal` aborts, and never fails: the reader does not depend on it.
 */
export async function publishOffsets(
  { cluster, name: topic }: Topic,
  groupId: string,
  offsets: () => ReadonlyMap<number, number>,
  signal: AbortSignal,
): Promise<void> {
  let published = { text: '[]', at: performance.now() };
  while (!signal.aborted) {
    await pause(EVERY_MS, signal);
    const partitions = Array.from(offsets(), ([partition, offset]) => ({ partition, offset: String(offset) }));
    const now = { text: JSON.stringify(partitions), at: performance.now() };
    if (cluster.isUnavailable || (now.text === published.text && now.at - published.at < RENEW_AFTER_MS)) continue;
    try {
      await cluster.withConnection(async (connection) => {
        await connection.refreshMetadata();
        const coordinator = await connection.findGroupCoordinator({ groupId });
        await coordinator.offsetCommit({
          groupId,
          groupGenerationId: -1,
          memberId: '',
          topics: [{ topic, partitions }],
        });
      });
      published = now;
    } catch (error) {
      if (!isPermanent(error)) continue;
      const { message } = cluster.refusal(error, { topic, right: 'READ', group: `the group ${groupId}` });
      cluster.job.notice(`${message}. Only Kafka's view of the lag needs that`);
      return;
    }
  }
}
