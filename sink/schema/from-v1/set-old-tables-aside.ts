import type { Database } from 'better-sqlite3';

const words = (text: string): string[] => text.split(/\s+/);

const OLD_VERSIONED =
  words(`top_increase monthly_trend trend_cluster trend_fit steepest_place continent_week italy_weekly
  italy_monthly region_latest region_doses coverage_forecast women_forecast dose_totals category_totals population centres`);

export const VIEWS_OF_V1 = [
  ...OLD_VERSIONED.map((name) => `_shown_${name}`),
  ...words(`_region_population _band_population _month_doses _unmatched
    moving_average top_increase monthly_trend trend_cluster continent_week cluster_fit italy_weekly italy_monthly
    region_latest doses_per_centre coverage_forecast coverage_cluster women_forecast coverage_by_region coverage_by_age
    coverage_by_region_age coverage_monthly supplier_share category_share edition revision data_issue`),
];

const OLD_NAMES = [
  ...VIEWS_OF_V1,
  ...OLD_VERSIONED.map((name) => `_${name}`),
  ...words(`_setting _source _edition _edition_by_source _settled_token _history_mark _issue _issue_by_line _place _day _daily
    _revision _coverage_cluster _coverage_fit _shown`),
];

/** Drops format 1's views, renames each table `_x` to `v1_x`, and returns the old names. A user's own tables and views stay. */
export function setOldTablesAside(db: Database): string[] {
  const objects = db.prepare('SELECT type, lower(name) AS name FROM sqlite_schema').all() as Array<
    Record<'type' | 'name', string>
  >;
  const ours = objects.filter(({ name }) => OLD_NAMES.includes(name));
  for (const { type, name } of ours) if (type !== 'table') db.exec(`DROP ${type} ${name}`);
  db.exec('DELETE FROM sqlite_stat1');

  const tables = ours.filter(({ type }) => type === 'table').map(({ name }) => name);
  // Otherwise a user's view of one of ours, which is gone for the moment, would make the renaming fail.
  db.pragma('legacy_alter_table = ON');
  for (const table of tables) db.exec(`ALTER TABLE ${table} RENAME TO v1${table}`);
  db.pragma('legacy_alter_table = OFF');
  return tables;
}
