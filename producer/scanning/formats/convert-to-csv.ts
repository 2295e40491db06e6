import { fork } from 'node:child_process';
import { once } from 'node:events';
import { pause } from '../../../core/pause.js';
import { workerPath } from '../../../core/workers.js';
import { Refusal } from '../../refusal.js';
import { type ConversionOrder, type ConversionReply, type ConvertedTable, damaged } from './conversion.js';

/**
 * Writes the tables of a Parquet file or a workbook as CSV, so that all formats are read by the same rules.
 * A process of its own does it. A damaged file can make a library ask for an array so long that Node.js aborts, and in
 * a thread that would end the whole command.
 */
export async function convertToCsv(
  order: ConversionOrder,
  location: string,
  signal = new AbortController().signal,
): Promise<Array<ConvertedTable & { readonly delimiter: string }>> {
  // The flags of a host program, such as a loader's, are not meant for this code.
  const child = fork(workerPath('convert'), [JSON.stringify(order)], { execArgv: [], stdio: 'ignore', signal });
  const replies: ConversionReply[] = [];
  await once(
    child.on('message', (reply: ConversionReply) => replies.push(reply)),
    'close',
  );
  const [reply] = replies;
  if (!reply) {
    // Ctrl-C reaches that process too, and its death can be noticed before the signal is.
    await pause(100, signal);
    signal.throwIfAborted();
    throw new Refusal(location, `${damaged(order.format, 'its reader crashed')}, or too large to unpack in memory`);
  }
  if ('refusal' in reply) throw new Refusal(location, reply.refusal);
  if ('systemError' in reply) throw Object.assign(new Error(), reply.systemError);
  return reply.tables.map((table) => ({ ...table, delimiter: ',' }));
}
