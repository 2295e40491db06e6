import { createRequire } from 'node:module';

export interface Compressor {
  pack(bytes: Buffer): Promise<Uint8Array>;
  /** Rejects rather than give more than `MAX_UNPACKED_BYTES`. */
  unpack(bytes: Buffer): Promise<Uint8Array>;
}

/** Far more than any client puts in a batch, and little enough to hold in memory. */
export const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

export const tooLarge = (): Error => new Error(`they unpack to over ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);

/** Loads a codec's package when a topic first needs it. */
export const loadPackage: <Exports>(name: string) => Exports = createRequire(import.meta.url);
