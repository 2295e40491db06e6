import { createHash } from 'node:crypto';
import { query } from '../../library/index.js';

/** For each table, its row count and a hash of its rows as of every edition. Later releases may add columns. */
export async function fixtureContents(db, columnsByTable) {
  const editions = await query("SELECT id FROM edition WHERE status = 'done' ORDER BY id", { db });
  const contents = {};
  for (const [table, columns] of Object.entries(columnsByTable)) {
    const sql = `SELECT ${columns} FROM ${table} ORDER BY ${columns}`;
    const hash = createHash('sha1');
    for (const asOf of [undefined, ...editions.map(({ id }) => id)])
      hash.update(JSON.stringify(await query(sql, { db, asOf })));
    contents[table] = `${(await query(sql, { db })).length} rows, ${hash.digest('hex')}`;
  }
  return contents;
}
