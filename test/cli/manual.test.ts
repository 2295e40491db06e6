import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildProgram } from '../../cli/program.js';
import { query } from '../../library/index.js';
import { succeed } from '../support/cli.js';
import { newDb } from '../support/files.js';
import { PUBLIC_TABLES } from '../support/tables.js';

const DOCS = new URL('../../docs/', import.meta.url);
const page = (name) => readFileSync(new URL(name, DOCS), 'utf8');
const manual = readdirSync(DOCS)
  .filter((name) => name.endsWith('.md'))
  .map(page)
  .join('\n');

it('has every command, flag and table', () => {
  for (const command of buildProgram(() => {}).commands) {
    expect(page('commands.md')).toContain(`\`${command.name()}`);
    for (const { long } of command.options) expect(manual).toContain(long);
  }
  for (const { name } of PUBLIC_TABLES) expect(page('results.md')).toContain(`\`${name}\``);
});

it('has SQL that finds rows in the demo', async () => {
  const db = newDb();
  await succeed(['demo', '--db', db]);
  const examples = [...manual.matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
  expect(examples).not.toHaveLength(0);
  for (const sql of examples) expect(await query(sql, { db }), sql).not.toHaveLength(0);
});
