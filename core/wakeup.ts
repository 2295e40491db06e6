/** A condition variable: it lets tasks sleep until another says that something has changed. */
export class Wakeup {
  private sleepers: Array<() => void> = [];

  wait(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  notify(): void {
    if (this.sleepers.length === 0) return;
    const sleepers = this.sleepers;
    this.sleepers = [];
    for (const wake of sleepers) wake();
  }
}
