import { once } from 'node:events';
import { codeOf, messageOf } from '../../../core/failure.js';
import { startWorker } from '../../../core/workers.js';
import { Refusal } from '../../refusal.js';
import { type ConversionOrder, type ConversionReply, type ConvertedTable, damaged } from './conversion.js';

/**
 * Writes the tables of a Parquet file or a workbook as CSV, so that all formats are read by the same rules.
 * A thread of its own does it: a damaged file can make a library throw from anywhere, or use up its memory.
 */
export async function convertToCsv(
  order: ConversionOrder,
  location: string,
  signal: AbortSignal | undefined,
): Promise<Array<ConvertedTable & { readonly delimiter: string }>> {
  const worker = startWorker('convert', order);
  const [reply]: ConversionReply[] = await once(worker, 'message', { signal }).catch((error: unknown) => {
    const isTooLarge = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
    return [
      {
        refusal: isTooLarge
          ? 'it is damaged, or too large to unpack in memory'
          : damaged(order.format, messageOf(error)),
      },
    ];
  });
  await worker.on('error', () => {}).terminate();
  signal?.throwIfAborted();
  if ('refusal' in reply) throw new Refusal(location, reply.refusal);
  if ('systemError' in reply) throw Object.assign(new Error(), reply.systemError);
  return reply.tables.map((table) => ({ ...table, delimiter: ',' }));
}
