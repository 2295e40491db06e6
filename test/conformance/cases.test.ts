import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { expectToConform, hasExpected, hasRealData, realData, realEntries } from '../support/conformance.js';
import { load, select, value } from '../support/database.js';
import { newDb } from '../support/files.js';

const cases = realEntries('').filter((name) => /\d{4}-\d\d-\d\d$/.test(name));

describe.runIf(hasRealData)('real cases', () => {
  it.each(cases)('%s', async (name) => {
    const db = await load(realData(name));
    expectToConform(db, name);
    const incompleteOrBeaten = `SELECT month FROM cluster_fit GROUP BY analysis, source, month, k
      HAVING count(*) <> 4 OR min(wssse) < (1 - 1e-9) * max(wssse) FILTER (WHERE method = 'optimal')`;
    expect(select(db, incompleteOrBeaten)).toEqual([]);
  });

  it('italy-2021-04-30, a file at a time in either order', async () => {
    const files = realEntries('italy-2021-04-30').map((name) => realData(`italy-2021-04-30/${name}`));
    for (const order of [files, files.toReversed()]) {
      const db = await load(realData('vaccines-2021-06-04/totale-popolazione.csv'));
      for (const file of order) await load(file, { db });
      expectToConform(db, 'italy-2021-04-30');
    }
  });
});

describe.runIf(hasRealData)('untidy files', () => {
  const FIRST_FAULTS = {
    'doses-1970-date.csv': ['bad_row', 2],
    'ecdc-blank-cases.csv': ['blank', 5766],
    'national-conflicting-rows.csv': ['conflict', 340],
    'national-repeated-rows.csv': ['duplicate', 154],
    'regions-garbled-date.csv': ['bad_row', 1639],
    'regions-repeated-header.csv': ['repeated_header', 485],
    'regions-unclosed-quote.csv': ['open_quote', 4076],
  };

  it.each(realEntries('untidy'))('%s', async (name) => {
    const [db, path] = [newDb(), `untidy/${name}`];
    const [{ kind }] = await replay(realData(path), { db });
    expect(kind).toBe(hasExpected(path) ? 'loaded' : 'refused');
    if (kind === 'loaded') expectToConform(db, path);
    const [fault, line] = FIRST_FAULTS[name] ?? [];
    if (fault) expect(value(db, 'SELECT min(line) FROM data_issue WHERE kind = ?', fault)).toBe(line);
  });

  it('refuses the cut-short doses after a full edition', async () => {
    const db = await load(realData('italy-2021-04-30/somministrazioni-vaccini-latest.csv'));
    expect(await replay(realData('untidy/doses-cut-short.csv'), { db })).toMatchObject([
      { kind: 'refused', reason: expect.stringContaining('shrunk') },
    ]);
  });
});
