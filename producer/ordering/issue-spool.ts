import type { DataIssue } from '../../core/edition.js';
import type { Block, BlockStore } from './block-store.js';

export const ISSUES_PER_BATCH = 1000;

/** Holds the issues found while reading until the edition is sent. A bad file can have one on every line. */
export class IssueSpool {
  private readonly stored: Array<{ readonly block: Block; readonly bytes: number }> = [];
  private recent: DataIssue[] = [];

  constructor(private readonly store: BlockStore) {}

  add(issue: DataIssue): void {
    if (this.recent.push(issue) < ISSUES_PER_BATCH) return;
    const json = Buffer.from(JSON.stringify(this.recent));
    this.stored.push({ block: this.store.put(json), bytes: json.length });
    this.recent = [];
  }

  *batches(): Generator<DataIssue[]> {
    for (const { block, bytes } of this.stored) yield JSON.parse(new TextDecoder().decode(block.read(0, bytes)));
    if (this.recent.length > 0) yield this.recent;
  }
}
