import type { Flags } from '../options/flags.js';

export interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  readonly arguments?: Readonly<Record<string, string>>;
  readonly flags: readonly Flags[];
  readonly examples: readonly string[];
  /** It leaves a database of an older format as it is. */
  readonly keepsFormat?: boolean;
  /** Only the command that is run is loaded. It gets its arguments, then its options, and returns the exit code. */
  load(): Promise<{ run(...args: never[]): Promise<number> }>;
}
