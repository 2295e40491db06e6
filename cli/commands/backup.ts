import { statSync } from 'node:fs';
import { megabytes } from '../../producer/reporter.js';
import { backUp } from '../../sink/reading/back-up.js';
import { Messages } from '../terminal/messages.js';

export async function run(file: string, options: { readonly db: string }): Promise<number> {
  backUp(options.db, file);
  new Messages().say(`Wrote ${file}, ${megabytes(statSync(file).size)}`);
  return 0;
}
