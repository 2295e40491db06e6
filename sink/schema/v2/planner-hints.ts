/**
 * Typical sizes, in the form that ANALYZE writes: a table's rows, then the rows for each longer prefix of its key.
 * Unaided, SQLite takes every table for a large one. With these it reaches one place's series by seeking each week,
 * and one date's rows by seeking their week. The huge total of a table that keeps history stops SQLite from building
 * an automatic index or a Bloom filter over all of it.
 */
export const PLANNER_HINTS = `
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES
  ('_source', 'sqlite_autoindex__source_1', '3 1'),
  ('_shown', '_shown', '3 1 1'),
  ('_edition', '_edition_by_source', '6 2 1'),
  ('_edition', '_edition_by_last_day', '6 2 1'),
  ('_revision', '_revision', '100000 50000 100 10 1'),
  ('_day', '_day', '1000 7 1'),
  ('_day', 'sqlite_autoindex__day_1', '1000 1'),
  ('_day', 'sqlite_autoindex__day_2', '1000 1'),
  ('_place', 'sqlite_autoindex__place_1', '3000 1 1'),
  ('_week', '_week', '1000000000 30000 30000 200 1 noskipscan');
INSERT INTO sqlite_stat1
SELECT t.name, t.name,
  '1000000000 10000 10000 ' || CASE (SELECT max(pk) FROM pragma_table_info(t.name))
    WHEN 3 THEN '1' WHEN 4 THEN '100 1' WHEN 5 THEN '100 25 1' ELSE '100 25 5 1' END || ' noskipscan'
FROM sqlite_schema t JOIN sqlite_schema v ON v.name = '_shown' || t.name WHERE t.name <> '_week';
ANALYZE sqlite_schema;
`;
