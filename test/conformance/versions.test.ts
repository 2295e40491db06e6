import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { query, replay } from '../../library/index.js';
import { differences } from '../support/compare-rows.js';
import { casesIn, conformancePath, expectToConform, hasRealData, optionsOf } from '../support/conformance.js';
import { load, value } from '../support/database.js';

describe.runIf(hasRealData)('editions from the data', () => {
  it.each(casesIn('versions'))('$name', async ({ name, input, flags, editions, as_of: dates }) => {
    const [path, options, expected] = [
      conformancePath(input),
      optionsOf(flags),
      conformancePath(`versions/expected/${name}`),
    ];
    const db = await load(path, options);
    expectToConform(db, name, expected);
    for (const asOf of dates) {
      const wanted = parse(gunzipSync(readFileSync(`${expected}/${asOf}/moving_average.csv.gz`)), { columns: true });
      expect(differences(await query('moving_average', { db, asOf }), wanted), asOf).toEqual([]);
    }
    expect(await replay(path, { ...options, db })).toMatchObject([{ kind: 'unchanged' }]);
    expect(value(db, 'SELECT count(*) FROM edition')).toBe(editions);
  });
});
