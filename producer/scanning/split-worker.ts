import { workerData } from 'node:worker_threads';
import { LARGEST_NUMBER, LINE_HEADER, type LineRing, PAGE_LENGTH, PAGES, READ, WRITTEN } from './line-ring.js';
import { RecordScanner, type ScanTarget } from './record-scanner.js';

/** Lists the cell boundaries of every plain line, and passes over the others. */
function splitLines(target: ScanTarget, { counters, offsets, lengths, numbers }: LineRing): void {
  const scanner = new RecordScanner(target);
  const { cells } = scanner;
  let [written, page, used, lastOffset] = [0, 0, 0, 0];

  const turnPage = (): void => {
    lengths[page] = used;
    Atomics.store(counters, WRITTEN, ++written);
    for (let read = Atomics.load(counters, READ); written - read >= PAGES; read = Atomics.load(counters, READ)) {
      Atomics.wait(counters, READ, read);
    }
    page = written % PAGES;
    used = 0;
  };

  while (scanner.skimLine()) {
    const { recordStart, recordEnd } = scanner;
    const { count, starts, ends } = cells;
    const size = LINE_HEADER + 2 * count;
    if (count === 0 || recordEnd - recordStart > LARGEST_NUMBER || size > PAGE_LENGTH) continue;
    const offset = scanner.recordOffset;
    if (used > 0 && (used + size > PAGE_LENGTH || offset - lastOffset > LARGEST_NUMBER)) turnPage();
    if (used === 0) {
      offsets[page] = offset;
      lastOffset = offset;
    }
    let at = page * PAGE_LENGTH + used;
    numbers[at++] = offset - lastOffset;
    numbers[at++] = recordEnd - recordStart;
    numbers[at++] = count;
    for (let column = 0; column < count; column++) {
      numbers[at++] = starts[column] - recordStart;
      numbers[at++] = ends[column] - recordStart;
    }
    used += size;
    lastOffset = offset;
  }
  if (used > 0) turnPage();
  scanner.close();
}

const { target, ring } = workerData as { readonly target: ScanTarget; readonly ring: LineRing };
splitLines(target, ring);
