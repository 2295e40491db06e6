// usage: node compare.mjs EPISTREAM_EXPORT DUCKDB_FILE SPARK_FOLDER
// Exits 1 unless both peers have exactly epistream's rows.
import { DuckDBInstance } from '@duckdb/node-api';

const TABLES = { moving_average: ['value', 'average', 'increase_pct'], top_increase: ['rank', 'increase_pct'] };

const [exported, duckdbFile, sparkFolder] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(duckdbFile)).connect();
const literal = (text) => `'${text.replaceAll("'", "''")}'`;

for (const [table, columns] of Object.entries(TABLES)) {
  const ours = `read_csv(${literal(`${exported}/${table}.csv`)}, quote = '"', types = {'increase_pct': 'DOUBLE'})`;
  const peers = { DuckDB: table, Spark: `read_parquet(${literal(`${sparkFolder}/${table}/*.parquet`)})` };
  for (const [peer, theirs] of Object.entries(peers)) {
    const differs = columns.map((column) => `o.${column} IS DISTINCT FROM t.${column}`).join(' OR ');
    const result = await connection.runAndReadAll(
      `SELECT count(*), count(*) FILTER (${differs}) FROM ${ours} o FULL JOIN ${theirs} t USING (place, date)`,
    );
    const [[rows, differences]] = result.getRows();
    console.log(`${table} beside ${peer}: ${rows} rows, ${differences} differences`);
    if (differences > 0 || rows === 0n) process.exitCode = 1;
  }
}
