import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { succeed } from '../support/cli.js';
import { conformancePath, hasRealData } from '../support/conformance.js';
import { select } from '../support/database.js';
import { newDb, newFolder } from '../support/files.js';
import { realFeed, startFeedMirror } from '../support/real-feeds.js';

async function loadHistory(name, db) {
  if (name === 'de-sari') {
    const flags =
      '--source s --date week_end --report-date reported --place age --value cases --sum --cadence weekly --total-place 00+';
    return succeed(['replay', conformancePath('versions/real/de-sari-reports.csv'), ...flags.split(' '), '--db', db]);
  }
  const [clone, { url }] = [newFolder(), await startFeedMirror()];
  execFileSync('git', ['clone', '--quiet', '--bare', realFeed(`${name}.bundle`), clone]);
  return succeed(['history', name, '--repo', clone, '--mirror', url, '--db', db]);
}

describe.runIf(hasRealData)('the nowcast of real histories, at lag 0', () => {
  it.each([
    ['us-flu', 0.58, 0.45],
    ['de-flu', 0.7, 0.62],
    ['de-covid', 0.2, 0.16],
    ['de-sari', 0.42, 0.38],
  ])(
    '%s has at most %s of the reported error, an interval score of at most %s of it, and an honest band',
    async (name, mostError, mostInterval) => {
      const db = newDb();
      expect((await loadHistory(name, db)).stderr).not.toContain('--horizon');
      const [{ error, interval, covered }] = select(
        db,
        `SELECT 1.0 * sum(estimate_error) / sum(reported_error) AS error, 1.0 * sum(interval_score) / sum(reported_error) AS interval,
           100.0 * sum(covered) / sum(bands) AS covered FROM _shown_nowcast_score WHERE lag = 0`,
      );
      expect(error).toBeLessThanOrEqual(mostError);
      expect(interval).toBeLessThanOrEqual(mostInterval);
      expect(covered).toBeGreaterThanOrEqual(70);
      expect(covered).toBeLessThanOrEqual(92);
    },
    400_000,
  );
});
