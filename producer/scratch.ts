import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary folder, made when first needed, and again if a cleaner has removed it. */
export class Scratch {
  private folder: string | undefined;
  private files = 0;

  /** `signal` stops the conversions that write into it. */
  constructor(readonly signal?: AbortSignal) {}

  newPath(): string {
    if (this.folder && !existsSync(this.folder)) {
      mkdirSync(tmpdir(), { recursive: true });
      this.folder = undefined;
    }
    this.folder ??= mkdtempSync(join(tmpdir(), 'epistream-'));
    return join(this.folder, String(this.files++));
  }

  remove(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
  }
}

export async function withScratch<Value>(
  work: (scratch: Scratch) => Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  const scratch = new Scratch(signal);
  try {
    return await work(scratch);
  } finally {
    scratch.remove();
  }
}
