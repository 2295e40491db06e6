import { createWriteStream, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { causeOf, Failure } from '../../core/failure.js';
import { counted } from '../../core/wording.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { inChunks } from '../../sink/reading/chunks.js';
import { csvLines } from '../../sink/reading/csv.js';
import { Messages } from '../terminal/messages.js';

export async function run(folder: string, options: { readonly db: string; readonly asOf?: string }): Promise<number> {
  const count = await withSnapshot(options, async (snapshot) => {
    try {
      mkdirSync(folder, { recursive: true });
      for (const { name } of snapshot.tables)
        await writeWhole(join(folder, `${name}.csv`), csvLines(snapshot.stream(name)));
      return snapshot.tables.length;
    } catch (error) {
      throw error instanceof Failure ? error : new Failure(`cannot write to ${folder}: ${causeOf(error)}`);
    }
  });
  new Messages().say(`Wrote ${counted(count, 'table')} to ${folder}`);
  return 0;
}

/** A file that was cut short would pass for a table with fewer rows, so it gets its name only once complete. */
async function writeWhole(path: string, lines: Iterable<string>): Promise<void> {
  const partial = `${path}.partial`;
  try {
    await pipeline(inChunks(lines), createWriteStream(partial));
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
