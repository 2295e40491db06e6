import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

/** A module of kafkajs's source, which is pinned to one version for that reason. */
export function internal<Exports>(path: string): Exports {
  return load(`kafkajs/src/${path}`) as Exports;
}

/** Wraps a module that is one function. kafkajs loads the protocol's modules at their first use, so it gets the wrapper. */
export function wrapInternal<Exports>(path: string, wrap: (original: Exports) => Exports): void {
  const original = internal<Exports>(path);
  const loaded = load.cache[load.resolve(`kafkajs/src/${path}`)] as NodeJS.Module;
  loaded.exports = wrap(original);
}
