import type { Database } from 'better-sqlite3';
import { Failure } from '../../../core/failure.js';

const OLD_PUBLIC_VIEWS =
  `moving_average top_increase monthly_trend trend_cluster continent_week cluster_fit italy_weekly
  italy_monthly region_latest doses_per_centre coverage_forecast coverage_cluster women_forecast coverage_by_region
  coverage_by_age coverage_by_region_age coverage_monthly supplier_share category_share edition revision data_issue`.split(
    /\s+/,
  );

const NEW_PUBLIC_VIEWS = ['incidence', 'place', 'series', 'nowcast', 'nowcast_score'];

/** Drops format 1's views, renames each table `_x` to `v1_x`, and returns the old names. A user's own objects stay. */
export function setOldTablesAside(db: Database): string[] {
  const objects = db.prepare('SELECT type, lower(name) AS name FROM sqlite_schema').all() as Array<{
    type: string;
    name: string;
  }>;
  const clash = objects.find(({ name }) => NEW_PUBLIC_VIEWS.includes(name));
  if (clash) {
    throw new Failure(
      `${db.name} has a ${clash.type} of your own named ${clash.name}, a name that this release needs. ` +
        'Rename it with sqlite3, and run the command again; the database was left untouched',
    );
  }
  const ours = objects.filter(({ name }) => /^_[a-z_]+$/.test(name) || OLD_PUBLIC_VIEWS.includes(name));
  for (const { type, name } of ours) if (type !== 'table') db.exec(`DROP ${type} ${name}`);
  db.exec('DELETE FROM sqlite_stat1');

  const tables = ours.filter(({ type }) => type === 'table').map(({ name }) => name);
  // Otherwise a user's view of one of ours, which is gone for the moment, would make the renaming fail.
  db.pragma('legacy_alter_table = ON');
  for (const table of tables) db.exec(`ALTER TABLE ${table} RENAME TO v1${table}`);
  db.pragma('legacy_alter_table = OFF');
  return tables;
}
