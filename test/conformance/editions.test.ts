import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { start, succeed } from '../support/cli.js';
import { expectToConform, hasRealData, realData, realEntries } from '../support/conformance.js';
import { column, load } from '../support/database.js';
import { newDb, newFolder } from '../support/files.js';
import { newRepository } from '../support/git.js';
import { MISBEHAVIOURS, startUpstream } from '../support/upstream.js';

describe.runIf(hasRealData)('real editions', () => {
  describe.each(realEntries('editions'))('%s', (source) => {
    const paths = realEntries(`editions/${source}`).map((name) => `editions/${source}/${name}`);
    const bytesOf = (path) => readFileSync(realData(path));

    async function expectEveryEditionToConform(db) {
      for (const [index, path] of paths.entries()) {
        const folder = newFolder();
        await succeed(['export', folder, '--as-of', String(index + 1), '--db', db]);
        expectToConform(folder, path);
      }
      if (source !== 'vaccine-summary') return;
      expect(column(db, 'SELECT count(*) FROM revision WHERE edition <= 5 GROUP BY edition')).toEqual([
        561, 458, 852, 871,
      ]);
    }

    it('through replay, and back to the first', async () => {
      const db = newDb();
      for (const path of [...paths, paths[0]]) expectToConform(await load(realData(path), { db }), path);
      await expectEveryEditionToConform(db);
    });

    it('through follow, from a server that misbehaves between them', async () => {
      const [upstream, db, misbehaviours] = [await startUpstream(), newDb(), Object.values(MISBEHAVIOURS)];
      upstream.files.set('/latest', (response) => response.writeHead(301, { location: '/data.csv' }).end());
      const follower = start(['follow', `${upstream.url}/latest`, '--every', '50ms', '--timeout', '2s', '--db', db]);
      for (const [index, path] of paths.entries()) {
        for (const [misbehave, message] of index === 0 ? [] : misbehaviours.splice(0, 4)) {
          follower.stderr = '';
          upstream.files.set('/data.csv', (response) => misbehave(response, bytesOf(path)));
          await follower.says(message);
        }
        upstream.files.set('/data.csv', bytesOf(path));
        await follower.says(`edition ${index + 1} loaded`);
        expectToConform(db, path);
      }
      await follower.stop();
      await expectEveryEditionToConform(db);
    });

    it('through history', async () => {
      const [{ folder, commit }, db] = [newRepository(), newDb()];
      const times = paths.map((path) => path.slice(-20).replace(/(\d\d)Z\.csv/, ':$1:00Z'));
      for (const [index, path] of paths.entries()) commit(times[index], { 'data.csv': bytesOf(path) });
      await succeed(['history', folder, 'data.csv', '--db', db]);
      expect(column(db, 'SELECT published_at FROM edition ORDER BY id')).toEqual(times);
      await expectEveryEditionToConform(db);
    });
  });
});
