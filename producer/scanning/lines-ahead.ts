import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../core/workers.js';
import type { Cells } from './cells.js';
import { LINE_HEADER, newLineRing, PAGE_LENGTH, PAGES, READ, WRITTEN } from './line-ring.js';
import type { LineSplitter, ScanTarget } from './record-scanner.js';

/**
 * Splits a file's plain lines on a second thread, ahead of its scanner. The scanner never waits for it, and splits any
 * line itself that is not ready, so the records are the same whether this thread keeps up, falls behind or fails.
 */
export class LinesAhead implements LineSplitter {
  private readonly ring = newLineRing();
  private readonly worker: Worker;
  private pagesTaken = 0;
  /** The next line's place in the ring, the end of its page, and the file offset of the line before it. */
  private at = 0;
  private pageEnd = 0;
  private lastOffset = 0;

  constructor({ path, location, delimiter, from }: ScanTarget) {
    this.worker = startWorker('split', { target: { path, location, delimiter, from }, ring: this.ring });
    this.worker.on('error', () => {}).unref();
  }

  split(offset: number, start: number, cells: Cells): number {
    const { numbers } = this.ring;
    while (this.at < this.pageEnd || this.takePage()) {
      const { at } = this;
      const lineOffset = this.lastOffset + numbers[at];
      if (lineOffset > offset) return -1;
      const count = numbers[at + 2];
      this.at += LINE_HEADER + 2 * count;
      this.lastOffset = lineOffset;
      if (lineOffset < offset) continue;

      cells.makeRoom(count);
      const { starts, ends } = cells;
      for (let column = 0, next = at + LINE_HEADER; column < count; column++) {
        starts[column] = start + numbers[next++];
        ends[column] = start + numbers[next++];
      }
      cells.count = count;
      return start + numbers[at + 1];
    }
    return -1;
  }

  close(): void {
    void this.worker.terminate();
  }

  private takePage(): boolean {
    const { counters, offsets, lengths } = this.ring;
    if (Atomics.load(counters, WRITTEN) === this.pagesTaken) return false;
    Atomics.store(counters, READ, this.pagesTaken);
    // Waking a thread is slow, so it is left asleep until there is much to do.
    if (this.pagesTaken % (PAGES / 2) === 0) Atomics.notify(counters, READ);
    const page = this.pagesTaken++ % PAGES;
    this.at = page * PAGE_LENGTH;
    this.pageEnd = this.at + lengths[page];
    this.lastOffset = offsets[page];
    return true;
  }
}
