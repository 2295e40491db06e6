/** A week's ranks are part of its window in `_week`. */
const windowTableOf = (table: string): string => (table === '_top_increase' ? '_week' : table);

/** SQL that enters in `_window`, with no digest, each window of a table that has such rows. */
export function listWindows(table: string, condition: string): string {
  return `INSERT OR IGNORE INTO _window
          SELECT DISTINCT source, '${windowTableOf(table)}', period, NULL, NULL FROM ${table} WHERE ${condition}`;
}
