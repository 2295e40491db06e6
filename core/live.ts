import { BUILT_IN_SOURCES } from './built-in-sources.js';

/** Whether a series tells of the present: a feed or a file of the user's own, and none of the COVID-19 archives. */
export function isLive(source: string): boolean {
  return !BUILT_IN_SOURCES.has(source);
}
