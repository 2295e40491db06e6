import type { Outcome } from '../core/outcome.js';

/** The editions that this process has sent and not yet heard back about. `Other` is an outcome that no sink gives. */
export class Receipts<Other = never> {
  private readonly awaited = new Map<string, (outcome: Outcome | Other) => void>();
  private silence: NodeJS.Timeout | undefined;

  /** With a limit, an edition is given up when no result has come for that long: its topic may have been deleted. */
  constructor(private readonly silenceLimitMs?: number) {}

  expect(token: string, source: string): { waitFor(): Promise<Outcome | Other>; isDeclined(): boolean } {
    const receipt = new Promise<Outcome | Other>((resolve) => this.awaited.set(token, resolve));
    const giveUp = (): void =>
      this.deliver({ token, outcome: { kind: 'abandoned', source, reason: 'its results never came back from Kafka' } });
    const waitFor = (): Promise<Outcome | Other> => {
      if (this.silenceLimitMs) this.silence = setTimeout(giveUp, this.silenceLimitMs).unref();
      return receipt.finally(() => clearTimeout(this.silence));
    };
    return { waitFor, isDeclined: () => !this.awaited.has(token) };
  }

  isAwaited(token: string): boolean {
    return this.awaited.has(token);
  }

  noteProgress(): void {
    if (this.awaited.size > 0) this.silence?.refresh();
  }

  deliver({ token, outcome }: { readonly token: string; readonly outcome: Outcome | Other }): void {
    this.awaited.get(token)?.(outcome);
    this.awaited.delete(token);
  }
}
