import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Git } from './git.js';

const LF = 10;

/** Copies objects out of a repository, one at a time, through one process of git. */
export class BlobReader {
  private batch: (ReturnType<Git['start']> & { readonly chunks: AsyncIterator<Buffer> }) | undefined;

  constructor(private readonly git: Git) {}

  /** Resolves with the reason if the object cannot be had. */
  async save(blob: string, path: string): Promise<string | undefined> {
    this.batch ??= this.start();
    const { child, chunks, ended } = this.batch;
    child.stdin.write(`${blob}\n`);
    const fd = openSync(path, 'w');
    try {
      // The answer is a line `HASH blob SIZE`, the content and a line feed; or `HASH missing`.
      let opening = Buffer.alloc(0);
      let left: number | undefined;
      while (left !== 0) {
        const next = await chunks.next();
        if (next.done) {
          // A damaged object ends the process, and the next one gets another.
          this.batch = undefined;
          return `git cannot read its object ${blob}: ${await ended}`;
        }
        let content = next.value;
        if (left === undefined) {
          opening = Buffer.concat([opening, content]);
          const end = opening.indexOf(LF);
          if (end < 0) continue;
          const size = / (\d+)$/.exec(opening.toString('latin1', 0, end))?.[1];
          if (size === undefined) return `its object ${blob} is missing from the repository, or damaged`;
          left = Number(size) + 1;
          content = opening.subarray(end + 1);
        }
        writeFileSync(fd, content.subarray(0, left - 1));
        left -= content.length;
      }
      return undefined;
    } finally {
      closeSync(fd);
    }
  }

  async close(): Promise<void> {
    this.batch?.child.stdin.end();
    this.batch?.child.stdout.destroy();
    await this.batch?.ended.catch(() => {});
  }

  private start(): NonNullable<BlobReader['batch']> {
    const started = this.git.start(['cat-file', '--batch']);
    // It is awaited only once the output has ended.
    started.ended.catch(() => {});
    return { ...started, chunks: started.child.stdout[Symbol.asyncIterator]() };
  }
}
