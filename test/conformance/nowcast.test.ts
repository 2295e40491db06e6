import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { succeed } from '../support/cli.js';
import { hasRealData } from '../support/conformance.js';
import { select } from '../support/database.js';
import { newDb, newFolder } from '../support/files.js';
import { realFeed, startFeedMirror } from '../support/real-feeds.js';

describe.runIf(hasRealData)('the nowcast of real histories, at lag 0', () => {
  it.each([
    ['us-flu', 0.6],
    ['de-flu', 0.75],
    ['de-covid', 0.3],
  ])(
    '%s has at most %s of the reported error, and an honest band',
    async (feed, mostError) => {
      const [db, clone, { url }] = [newDb(), newFolder(), await startFeedMirror()];
      execFileSync('git', ['clone', '--quiet', '--bare', realFeed(`${feed}.bundle`), clone]);
      await succeed(['history', feed, '--repo', clone, '--mirror', url, '--db', db]);
      const [{ error, covered }] = select(
        db,
        `SELECT 1.0 * sum(estimate_error) / sum(reported_error) AS error, 100.0 * sum(covered) / sum(bands) AS covered
       FROM _shown_nowcast_score WHERE lag = 0`,
      );
      expect(error).toBeLessThanOrEqual(mostError);
      expect(covered).toBeGreaterThanOrEqual(70);
      expect(covered).toBeLessThanOrEqual(92);
    },
    400_000,
  );
});
