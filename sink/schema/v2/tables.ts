// Once released, a format is frozen: change the schema with a new one, never here.
import { WEEK_COLUMNS } from '../week-row.js';
import { versioned } from './versioned.js';

const BOOKKEEPING = `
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
  credit TEXT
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

const integers = (...names: string[]): string[] => names.map((name) => `${name} INTEGER`);
const numbers = (...names: string[]): string[] => names.map((name) => `${name} NUMERIC`);
const reals = (...names: string[]): string[] => names.map((name) => `${name} REAL`);
const texts = (...names: string[]): string[] => names.map((name) => `${name} TEXT`);

const PLACE = integers('place');
const CLOSED = 'closed INTEGER';

const SERIES = [
  versioned('week', PLACE, WEEK_COLUMNS, 'INTEGER'),
  versioned('place_fact', PLACE, ['continent TEXT', 'population NUMERIC', 'is_total INTEGER']),
  // The increase and the slope are looked up, since a revision changes them far more often than a rank or a cluster.
  versioned('top_increase', integers('weekday', 'place'), integers('rank'), 'INTEGER'),
  versioned('trend_cluster', ['method TEXT', ...PLACE], integers('cluster')),
  versioned('monthly_trend', PLACE, ['slope REAL', 'days INTEGER', CLOSED]),
  versioned('trend_fit', texts('method'), ['k INTEGER', 'wssse REAL']),
  versioned('steepest_place', PLACE, texts('continent')),
  versioned('continent_week', texts('continent'), [
    ...reals('mean', 'stddev'),
    ...numbers('min', 'max'),
    ...integers('days', 'closed'),
  ]),
  versioned('nowcast', integers('place', 'lag'), ['day INTEGER', ...numbers('reported', 'estimate', 'low', 'high')]),
  versioned('nowcast_score', integers('place', 'lag'), [
    ...integers('cases', 'bands', 'covered'),
    ...numbers('settled', 'reported_error', 'estimate_error'),
  ]),
];

const ITALY = [
  versioned('italy_weekly', [], [...reals('mean_recovered', 'mean_tests'), 'days INTEGER', CLOSED]),
  versioned(
    'italy_monthly',
    [],
    [...integers('cases', 'tested_cases', 'tests', 'deaths'), 'mean_intensive_care REAL', CLOSED],
  ),
  versioned('region_latest', texts('region'), ['date TEXT', ...integers('positives', 'intensive_care')]),
  versioned('region_doses', integers('region'), integers('doses', 'days', 'closed')),
  versioned('coverage_forecast', integers('region'), ['doses INTEGER', 'forecast REAL', CLOSED]),
  versioned('women_forecast', ['age TEXT', 'rank INTEGER'], ['region TEXT', 'forecast REAL', CLOSED]),
  versioned(
    'dose_totals',
    texts('region', 'age', 'supplier'),
    integers('doses', 'first_doses', 'second_doses', 'closed'),
  ),
  versioned('category_totals', texts('category'), integers('doses', 'closed')),
  versioned('population', texts('region', 'age'), integers('population')),
  versioned('centres', texts('region'), integers('centres')),
];

/** Apart from its text, since a new row above an issue moves its line. `nth` tells equal issues of one line apart. */
const ISSUE_LINES = versioned('issue_line', integers('issue', 'line', 'nth'), []);

export const TABLES = [BOOKKEEPING, DICTIONARIES, REVISIONS, COVERAGE_CLUSTERS, ...SERIES, ...ITALY, ISSUE_LINES].join(
  '',
);
