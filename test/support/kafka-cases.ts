import { expect } from 'vitest';
import { expectToConform, hasRealData, realData } from './conformance.js';
import { digest, freshDigest } from './database.js';
import { ecdc, write } from './files.js';

/** The real ECDC file where it is at hand, else a generated one as long, and the check that a database equals it. */
export function longReplay() {
  const input = hasRealData ? realData('ecdc-2020-12-14') : write('ecdc.csv', ecdc(1, '2021-01-24'));
  let wanted = null;
  return {
    input,
    async expectIn(db) {
      wanted ??= freshDigest(input);
      expect(await digest(db)).toEqual(await wanted);
      if (hasRealData) expectToConform(db, 'ecdc-2020-12-14');
    },
  };
}
