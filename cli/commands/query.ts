import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { csvLines } from '../../sink/reading/csv.js';
import { jsonLines } from '../../sink/reading/json.js';
import { EmptyDatabase } from '../../sink/reading/snapshot.js';
import { builtInViews } from '../../sink/schema/catalog.js';
import { print } from '../terminal/print.js';
import { tableLines } from '../terminal/table.js';

const FORMATS = { table: tableLines, csv: csvLines, json: jsonLines };

interface QueryOptions {
  readonly db: string;
  readonly format: keyof typeof FORMATS;
  readonly asOf?: string;
}

export async function run(tableOrSql: string | undefined, options: QueryOptions): Promise<number> {
  const linesOf = FORMATS[options.format];
  if (tableOrSql === undefined) {
    const rows = (await tablesIn(options.db)).flatMap(({ name, meaning }) =>
      meaning === undefined ? [] : [[name, meaning]],
    );
    await print(linesOf({ columns: ['table', 'meaning'], rows }));
  } else {
    await withSnapshot(options, (snapshot) => print(linesOf(snapshot.stream(tableOrSql))));
  }
  return 0;
}

/** Where there is no database yet, those that one would have. */
async function tablesIn(db: string): Promise<ReadonlyArray<{ name: string; meaning?: string }>> {
  try {
    return await withSnapshot({ db }, ({ tables }) => tables);
  } catch (error) {
    if (error instanceof EmptyDatabase) return builtInViews(RESULT_SCHEMA);
    throw error;
  }
}
