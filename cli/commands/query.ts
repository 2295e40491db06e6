import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { csvLines } from '../../sink/reading/csv.js';
import { jsonLines } from '../../sink/reading/json.js';
import { PUBLIC_TABLES } from '../../sink/schema/catalog.js';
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
    await print(
      linesOf({ columns: ['table', 'meaning'], rows: PUBLIC_TABLES.map(({ name, meaning }) => [name, meaning]) }),
    );
  } else {
    await withSnapshot(options, (snapshot) => print(linesOf(snapshot.stream(tableOrSql))));
  }
  return 0;
}
