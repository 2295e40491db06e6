// Once released, these tables are frozen: a change to them is a new format, with a migration.

/** Every view, and what the public ones mean. */
export const CATALOG = `
CREATE TABLE _catalog (name TEXT, since INTEGER, meaning TEXT, key TEXT, row_order TEXT, sql TEXT, PRIMARY KEY (name, since));
`;

/** `_settled_token` lists the editions on Kafka that the sink has finished with, whether it loaded them or not. */
const EDITIONS = `
CREATE TABLE _setting (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO _setting VALUES ('database_id', lower(hex(randomblob(6))));

CREATE TABLE _source (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, shown_edition INTEGER, newest_sent_at INTEGER);
CREATE TABLE _shown (name TEXT, shelf INTEGER, source INTEGER, edition INTEGER, PRIMARY KEY (name, shelf)) WITHOUT ROWID;

CREATE TABLE _edition (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  source INTEGER NOT NULL,
  token TEXT NOT NULL UNIQUE,
  origin TEXT NOT NULL,
  sha256 TEXT NOT NULL,
  fingerprint TEXT NOT NULL,
  analyses_version INTEGER NOT NULL,
  published_at TEXT NOT NULL,
  loaded_at TEXT NOT NULL,
  first_date TEXT,
  last_date TEXT,
  rows INTEGER NOT NULL,
  places INTEGER NOT NULL,
  synthetic INTEGER NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('loading', 'done', 'abandoned')),
  first_day INTEGER,
  last_day INTEGER,
  revisions INTEGER NOT NULL,
  cadence TEXT,
  is_level INTEGER NOT NULL,
  title TEXT,
  unit TEXT,
  credit TEXT,
  horizon INTEGER,
  analyses TEXT
);
CREATE INDEX _edition_by_source ON _edition (source, id);
CREATE INDEX _edition_by_last_day ON _edition (source, last_day);

CREATE TABLE _settled_token (token TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE _history_mark (
  job TEXT, commit_hash TEXT, source TEXT, PRIMARY KEY (job, commit_hash, source)
) WITHOUT ROWID;

CREATE TABLE _window (
  source INTEGER, name TEXT, period TEXT, edition INTEGER, digest TEXT, PRIMARY KEY (source, name, period)
) WITHOUT ROWID;
`;

/** What many rows share, so that each of them holds only a number. */
const DICTIONARIES = `
CREATE TABLE _place (id INTEGER PRIMARY KEY, source INTEGER NOT NULL, name TEXT NOT NULL, UNIQUE (name, source));

CREATE TABLE _day (
  week INTEGER, weekday INTEGER, day INTEGER NOT NULL UNIQUE, date TEXT NOT NULL UNIQUE, PRIMARY KEY (week, weekday)
) WITHOUT ROWID;

CREATE TABLE _issue (
  id INTEGER PRIMARY KEY, source INTEGER NOT NULL,
  kind TEXT NOT NULL, file TEXT NOT NULL, place TEXT, date TEXT, detail TEXT NOT NULL
);
CREATE INDEX _issue_by_text ON _issue (source, date, place, detail);
`;

const REVISIONS = `
CREATE TABLE _revision (
  source INTEGER, edition INTEGER, day INTEGER, place INTEGER, old_value NUMERIC, new_value NUMERIC,
  PRIMARY KEY (source, edition, day, place)
) WITHOUT ROWID;
`;

/**
 * Typical sizes, in the form that ANALYZE writes: a table's rows, then the rows for each longer prefix of its key.
 * Unaided, SQLite takes every table for a large one. With these it reaches one place's series by seeking each week,
 * and one date's rows by seeking their week.
 */
const PLANNER_STATISTICS = `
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
  ('_place', 'sqlite_autoindex__place_1', '3000 1 1');
`;

export const BOOKKEEPING = EDITIONS + DICTIONARIES + REVISIONS + CATALOG + PLANNER_STATISTICS;
