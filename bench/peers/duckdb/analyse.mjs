// usage: node analyse.mjs ECDC_CSV OUTPUT.duckdb
import { DuckDBInstance } from '@duckdb/node-api';

const [input, output] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create(output)).connect();
await connection.run('SET preserve_insertion_order = false');
await connection.run(
  `CREATE TABLE moving_average AS
   WITH daily AS (
     SELECT replace(countriesAndTerritories, '_', ' ') AS place, make_date(year, month, day) AS date, cases AS value
     FROM read_csv($1, quote = '"')
   ), windows AS (
     SELECT *,
       sum(value) OVER (byDate RANGE BETWEEN INTERVAL 6 DAYS PRECEDING AND CURRENT ROW)::DOUBLE AS total,
       sum(value) OVER (byDate RANGE BETWEEN INTERVAL 7 DAYS PRECEDING AND INTERVAL 1 DAY PRECEDING)::DOUBLE AS before,
       date - first_value(date) OVER byDate AS age
     FROM daily WINDOW byDate AS (PARTITION BY place ORDER BY date)
   )
   SELECT place, date, value, total / least(7, age + 1) AS average,
     CASE WHEN before > 0
       THEN 100 * (total * least(7, age) - before * least(7, age + 1)) / (before * least(7, age + 1)) END AS increase_pct
   FROM windows`,
  [input],
);
// Finding each day's tenth value first spares ranking every row.
await connection.run(
  `CREATE TABLE top_increase AS
   SELECT date, rank() OVER (PARTITION BY date ORDER BY increase_pct DESC) AS rank, place, increase_pct
   FROM moving_average JOIN (SELECT date, max(increase_pct, 10)[-1] AS cutoff FROM moving_average GROUP BY date) USING (date)
   WHERE increase_pct >= cutoff;
   CHECKPOINT`,
);
