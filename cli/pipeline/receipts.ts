import type { Outcome } from '../../log/outcome.js';
import type { Settlement } from '../../sink/writing/sink.js';

/** The editions that this process has sent and not yet heard back about. */
export class Receipts {
  private readonly awaited = new Map<string, (outcome: Outcome) => void>();

  expect(token: string): { readonly receipt: Promise<Outcome>; isDeclined(): boolean } {
    const receipt = new Promise<Outcome>((resolve) => this.awaited.set(token, resolve));
    return { receipt, isDeclined: () => !this.awaited.has(token) };
  }

  isAwaited(token: string): boolean {
    return this.awaited.has(token);
  }

  settle({ token, outcome }: Settlement): void {
    this.awaited.get(token)?.(outcome);
    this.awaited.delete(token);
  }
}
