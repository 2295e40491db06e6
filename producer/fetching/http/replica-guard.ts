import type { Saved } from './download.js';

export const MIN_CHECKS = 6;
const MAX_CHECKS = 96;
const REMEMBERED_BODIES = 8;

/**
 * Tells a replica that lags from a publisher who goes back. Both serve a file that is older than the one in use, but
 * only the publisher does so every time.
 */
export class ReplicaGuard {
  /** How many checks in a row must give an older file before it is believed. */
  checksNeeded = MIN_CHECKS;
  /** How many have so far. */
  streak = 0;
  /** How many checks in a row have given the file in use. */
  private agreeing = 1;
  private replaced: string[] = [];

  /** Whether the file in use would be believed even if it were known to be an older one. */
  get isConfirmed(): boolean {
    return this.agreeing >= MIN_CHECKS;
  }

  /** Whether an answer is to be used in place of the current one. For a 304, the two are the same. */
  accepts(answer: Saved, current: Saved): boolean {
    if (answer.digest === current.digest) {
      // The replicas have been seen to disagree, so a longer streak may be chance too.
      if (this.streak > 0) this.checksNeeded = Math.min(this.checksNeeded * 2, MAX_CHECKS);
      this.agreeing = this.streak > 0 ? 1 : this.agreeing + 1;
      this.streak = 0;
      return true;
    }
    if (this.isOlder(answer, current) && ++this.streak < this.checksNeeded) return false;
    this.replaced = [current.digest, ...this.replaced].slice(0, REMEMBERED_BODIES);
    this.agreeing = this.streak >= this.checksNeeded ? this.streak : 1;
    this.checksNeeded = MIN_CHECKS;
    this.streak = 0;
    return true;
  }

  private isOlder({ publishedAt, digest }: Saved, current: Saved): boolean {
    const areDated = publishedAt && current.publishedAt && publishedAt !== current.publishedAt;
    return areDated ? publishedAt < current.publishedAt : this.replaced.includes(digest);
  }
}
