import { createInterface } from 'node:readline';
import { Failure } from '../../core/failure.js';
import { counted } from '../../core/wording.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { sourceStatuses } from '../../sink/reading/overview.js';
import { forgetSource } from '../../sink/writing/forget-source.js';
import { Messages } from '../terminal/messages.js';
import { printable } from '../terminal/printable.js';

export async function run(source: string, options: { readonly db: string; readonly yes?: boolean }): Promise<number> {
  const sources = await withSnapshot(options, sourceStatuses);
  const status = sources.find((one) => one.source === source);
  if (!status) {
    const known =
      sources.length > 0 ? `Its sources are: ${sources.map((one) => one.source).join(', ')}` : 'It has none';
    throw new Failure(`${options.db} has no source named ${source}. ${known}`);
  }
  const what = `${source} and its ${counted(status.editions, 'edition')}`;
  if (!options.yes && !(await confirm(`Remove ${what} from ${options.db} for good? [y/N] `))) {
    throw new Failure('nothing was removed. Answer y, or add --yes');
  }
  forgetSource(options.db, source, RESULT_SCHEMA);
  new Messages().say(`Removed ${what}`);
  return 0;
}

async function confirm(question: string): Promise<boolean> {
  process.stderr.write(printable(question) + (process.stdin.isTTY ? '' : '\n'));
  for await (const answer of createInterface({ input: process.stdin })) return /^y(es)?$/i.test(answer.trim());
  return false;
}
