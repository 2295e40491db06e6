import type { Saved } from './download.js';

const FIRST_PATIENCE = 6;
const LONGEST_PATIENCE = 96;
const REMEMBERED_BODIES = 8;

/**
 * Tells a replica that lags from a publisher who goes back. Both serve a file that is older than the one in use, but
 * only the publisher does so every time.
 */
export class ReplicaGuard {
  /** How many checks in a row must give an older file before it is believed. */
  patience = FIRST_PATIENCE;
  /** How many have so far. */
  streak = 0;
  private replaced: string[] = [];

  /** Whether an answer is to be used in place of the current one. For a 304, the two are the same. */
  accepts(answer: Saved, current: Saved): boolean {
    if (answer.digest === current.digest) {
      // The replicas have been seen to disagree, so a longer streak may be chance too.
      if (this.streak > 0) this.patience = Math.min(this.patience * 2, LONGEST_PATIENCE);
      this.streak = 0;
      return true;
    }
    if (this.isOlder(answer, current) && ++this.streak < this.patience) return false;
    this.replaced = [current.digest, ...this.replaced].slice(0, REMEMBERED_BODIES);
    this.patience = FIRST_PATIENCE;
    this.streak = 0;
    return true;
  }

  private isOlder({ publishedAt, digest }: Saved, current: Saved): boolean {
    const areDated = publishedAt && current.publishedAt && publishedAt !== current.publishedAt;
    return areDated ? publishedAt < current.publishedAt : this.replaced.includes(digest);
  }
}
