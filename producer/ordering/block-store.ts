import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { type Scratch, withScratch } from '../scratch.js';

/** Bytes that were put away, in memory or on disk. A range that is read starts on a multiple of 8 in its buffer. */
export interface Block {
  read(start: number, end: number): Uint8Array;
}

/** Keeps blocks in memory up to a budget, and spills the rest to a temporary file. */
export class BlockStore {
  private fd: number | undefined;
  private fileBytes = 0;

  constructor(
    private readonly scratch: Scratch,
    private memoryLeft = 48 * 2 ** 20,
  ) {}

  put(bytes: Uint8Array): Block {
    if (bytes.length <= this.memoryLeft) {
      this.memoryLeft -= bytes.length;
      return { read: (start, end) => bytes.subarray(start, end) };
    }
    return this.spill(bytes);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private spill(bytes: Uint8Array): Block {
    this.fd ??= openSync(this.scratch.newPath(), 'w+');
    const offset = this.fileBytes;
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.fd, bytes, done, bytes.length - done, offset + done);
    this.fileBytes += bytes.length;
    return spilledBlock(this.fd, offset);
  }
}

export function withBlockStore<Value>(work: (store: BlockStore) => Promise<Value>): Promise<Value> {
  return withScratch(async (scratch) => {
    const store = new BlockStore(scratch);
    try {
      return await work(store);
    } finally {
      store.close();
    }
  });
}

/** A function apart from `spill`, so that the block's closure cannot keep the bytes alive. */
function spilledBlock(fd: number, offset: number): Block {
  return {
    read(start, end) {
      const bytes = new Uint8Array(end - start);
      if (readSync(fd, bytes, 0, bytes.length, offset + start) < bytes.length)
        throw new Error('the spill file is cut short');
      return bytes;
    },
  };
}
