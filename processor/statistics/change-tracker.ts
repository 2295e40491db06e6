/** Turns each key's running total into its change since the row before. The first row counts whole. */
export class ChangeTracker {
  private readonly totals = new Map<number, number>();

  change(key: number, total: number): number {
    const change = total - (this.totals.get(key) ?? 0);
    this.totals.set(key, total);
    return change;
  }
}
