import kafkajs from 'kafkajs';
import { describe, expect, it } from 'vitest';
import { query } from '../../library/index.js';
import { eventually, start, succeed } from '../support/cli.js';
import { deployment } from '../support/kafka.js';
import { lateReports, loadEditions } from '../support/late-reports.js';
import { hasKafka } from '../support/prerequisites.js';
import { messagesOf, sortedJson } from '../support/watching.js';

describe.runIf(hasKafka)('watch --topic', () => {
  it('leaves the table as the last record of each key, across a kill, on a compacted topic', async () => {
    const kafka = await deployment();
    const editions = lateReports({ editions: 30, cadence: 'weekly' });
    const db = await loadEditions([...editions, editions[25]]);
    const topic = `${kafka.prefix}.incidence`;
    const watching = [
      'watch',
      'incidence',
      '--db',
      db,
      '--since',
      '1',
      '--once',
      '--format',
      'json',
      '--topic',
      topic,
      '--brokers',
      kafka.settings.brokers.join(),
      '--partitions',
      '3',
    ];
    const victim = start(watching);
    victim.child.stdout.once('data', () => victim.stop('SIGKILL'));
    await victim.exited;
    const resumed = messagesOf(await succeed(watching));
    expect([victim.code, resumed.at(-1).edition]).toEqual([null, 31]);

    const records = await kafka.records(topic);
    const last = new Map(records.map(({ key, value }) => [key.toString(), JSON.parse(value)]));
    expect(sortedJson([...last.values()].filter(Boolean))).toEqual(sortedJson(await query('incidence', { db })));
    const tombstones = records.filter(({ value }) => value === null);
    expect(tombstones.map(({ headers }) => headers['epistream-edition'].toString())).toEqual(Array(4 * 3).fill('31'));
    expect(JSON.parse(tombstones[0].key)).toEqual({
      source: 'flu',
      date: expect.any(String),
      place: expect.any(String),
    });
    const resources = [{ type: kafkajs.ConfigResourceTypes.TOPIC, name: topic, configNames: ['cleanup.policy'] }];
    await eventually(async () => {
      const described = await kafka.admin((admin) => admin.describeConfigs({ resources }));
      expect(described.resources[0].configEntries[0].configValue).toBe('compact');
    });
  });
});
