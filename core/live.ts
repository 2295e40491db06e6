import { BUILT_IN_SOURCES } from './built-in-sources.js';

/** Whether a series may still be updated: it is a feed or a user's own file, and not one of the built-in COVID-19 archives. */
export function isLive(source: string): boolean {
  return !BUILT_IN_SOURCES.has(source);
}
