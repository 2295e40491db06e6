// Schema version 1 is frozen: change the schema with a new migration, never here.

const BOOKKEEPING = `
CREATE TABLE _setting (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO _setting VALUES ('database_id', lower(hex(randomblob(6))));

CREATE TABLE _source (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, shown_edition INTEGER);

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
  status TEXT NOT NULL CHECK (status IN ('loading', 'done', 'abandoned'))
);
CREATE INDEX _edition_by_source ON _edition (source, id);

CREATE TABLE _settled_token (token TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE _history_mark (
  job TEXT, commit_hash TEXT, source TEXT, PRIMARY KEY (job, commit_hash, source)
) WITHOUT ROWID;

CREATE TABLE _issue (
  source INTEGER NOT NULL, first_edition INTEGER NOT NULL, last_edition INTEGER NOT NULL,
  kind TEXT NOT NULL, file TEXT NOT NULL, line INTEGER NOT NULL, place TEXT, date TEXT, detail TEXT NOT NULL
);
CREATE INDEX _issue_by_line ON _issue (source, last_edition, line, date);
`;

const DAILY_VALUES = `
CREATE TABLE _place (id INTEGER PRIMARY KEY, source INTEGER NOT NULL, name TEXT NOT NULL, UNIQUE (name, source));
CREATE TABLE _day (day INTEGER PRIMARY KEY, date TEXT NOT NULL UNIQUE);

CREATE TABLE _daily (
  source INTEGER, until INTEGER, day INTEGER, place INTEGER, since INTEGER,
  value NUMERIC, average REAL, increase_pct REAL,
  PRIMARY KEY (source, until, day, place)
) WITHOUT ROWID;

CREATE TABLE _revision (
  source INTEGER, edition INTEGER, day INTEGER, place INTEGER, old_value NUMERIC, new_value NUMERIC,
  PRIMARY KEY (source, edition, day, place)
) WITHOUT ROWID;
`;

/** Made afresh from the shown editions of two sources, so not versioned. */
const COVERAGE_CLUSTERS = `
CREATE TABLE _coverage_cluster (
  period TEXT, method TEXT, k INTEGER, region TEXT, doses_per_100 REAL, cluster INTEGER, closed INTEGER,
  PRIMARY KEY (period, method, k, region)
) WITHOUT ROWID;
CREATE TABLE _coverage_fit (
  period TEXT, method TEXT, k INTEGER, wssse REAL, PRIMARY KEY (period, method, k)
) WITHOUT ROWID;
`;

/**
 * A row holds from edition `since` up to, but not in, edition `until`, which is 0 while the row is current.
 * `_shown` lists the values of `until` that can be visible, so a reader seeks to them and skips all other history.
 */
const SHOWN = `
CREATE VIEW _shown AS
SELECT s.id AS source, s.name, s.shown_edition AS edition,
  CASE WHEN e.id = s.shown_edition THEN 0 ELSE e.id END AS until
FROM _source s JOIN _edition e ON e.source = s.id AND e.id >= s.shown_edition AND e.status <> 'abandoned';
`;

/** The table `_name`, and the view `_shown_name` of its visible rows. */
function versioned(name: string, keys: readonly string[], values: string): string {
  const primaryKey = ['source', 'until', 'period', ...keys.map((column) => column.split(' ')[0])];
  return `
CREATE TABLE _${name} (
  ${['source INTEGER', 'until INTEGER', 'period TEXT', ...keys, 'since INTEGER', values].join(', ')},
  PRIMARY KEY (${primaryKey.join(', ')})
) WITHOUT ROWID;
CREATE VIEW _shown_${name} AS
SELECT s.name AS source_name, t.*
FROM _shown s JOIN _${name} t ON t.source = s.source AND t.until = s.until AND t.since <= s.edition;
`;
}

export const TABLES = [
  BOOKKEEPING,
  DAILY_VALUES,
  COVERAGE_CLUSTERS,
  SHOWN,
  versioned('top_increase', ['place TEXT'], 'rank INTEGER, increase_pct REAL'),
  versioned('monthly_trend', ['place TEXT'], 'slope REAL, days INTEGER, closed INTEGER'),
  versioned('trend_cluster', ['method TEXT', 'place TEXT'], 'slope REAL, cluster INTEGER, closed INTEGER'),
  versioned('trend_fit', ['method TEXT'], 'k INTEGER, wssse REAL'),
  versioned('steepest_place', ['place TEXT'], 'continent TEXT'),
  versioned(
    'continent_week',
    ['continent TEXT'],
    'mean REAL, stddev REAL, min NUMERIC, max NUMERIC, days INTEGER, closed INTEGER',
  ),
  versioned('italy_weekly', [], 'mean_recovered REAL, mean_tests REAL, days INTEGER, closed INTEGER'),
  versioned(
    'italy_monthly',
    [],
    'cases INTEGER, tests INTEGER, deaths INTEGER, mean_intensive_care REAL, closed INTEGER',
  ),
  versioned('region_latest', ['region TEXT'], 'date TEXT, positives INTEGER, intensive_care INTEGER'),
  versioned('region_doses', ['region TEXT'], 'doses INTEGER, days INTEGER, closed INTEGER'),
  versioned('coverage_forecast', ['region TEXT'], 'doses INTEGER, forecast REAL, closed INTEGER'),
  versioned('women_forecast', ['age TEXT', 'rank INTEGER'], 'region TEXT, forecast REAL, closed INTEGER'),
  versioned(
    'dose_totals',
    ['region TEXT', 'age TEXT', 'supplier TEXT'],
    'doses INTEGER, first_doses INTEGER, second_doses INTEGER, closed INTEGER',
  ),
  versioned('category_totals', ['category TEXT'], 'doses INTEGER, closed INTEGER'),
  versioned('population', ['region TEXT', 'age TEXT'], 'population INTEGER'),
  versioned('centres', ['region TEXT'], 'centres INTEGER'),
].join('');
