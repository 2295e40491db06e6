import { describe, expect, it } from 'vitest';
import { query } from '../../library/index.js';
import { analysisFile, CHANGE_IN_SQL } from '../support/analyses.js';
import { eventually, succeed } from '../support/cli.js';
import { value } from '../support/database.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';

const file = write('ecdc.csv', ecdc(1, '2020-04-01', 6));
const analysis = ['--analysis', analysisFile()];

async function expectToEqualSql(db) {
  const wanted = await query(CHANGE_IN_SQL, { db });
  expect(wanted).not.toHaveLength(0);
  expect(await query('change', { db })).toEqual(wanted);
}

describe.runIf(hasKafka).concurrent("a user's analysis on Kafka", () => {
  it('equals its SQL after a replay', async () => {
    const { db, flags } = await deployment();
    await succeed(['replay', file, '--db', db, ...flags, ...analysis]);
    await expectToEqualSql(db);
  });

  it('equals its SQL with the roles apart, and never mixes two versions of it', async () => {
    const kafka = await deployment({ partitions: 3 });
    const [sink, first] = [kafka.sink(), kafka.processor(...analysis)];
    await kafka.produce(file);
    await kafka.finished(1);
    await expectToEqualSql(kafka.db);

    const producer = kafka.producer(write('ecdc.csv', ecdc(2, '2020-04-01', 6)), '--speed', '1');
    await eventually(() => expect(value(kafka.db, 'SELECT count(*) FROM edition')).toBe(2));
    await first.stop();
    kafka.processor('--analysis', analysisFile({ row: '({ date: now.date, change: 0 })' }));
    await sink.says(/abandoned.*started again with other analyses/);
    await producer.stop();
    await expectToEqualSql(kafka.db);
    await kafka.stop();
  });
});
