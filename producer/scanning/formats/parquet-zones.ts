import type { FileMetaData } from 'hyparquet/src/index.js';

/** The numbers of the fields that are needed, from Arrow's `Message.fbs` and `Schema.fbs`. */
const ARROW = { schema: 2, columns: 1, name: 0, typeTag: 2, type: 3, zone: 1 };
const TIMESTAMP_TAG = 10;

interface PandasColumn {
  readonly name: string;
  readonly metadata?: { readonly timezone?: string };
}

/**
 * The time zone of each column that has one. Parquet stores midnight in Berlin as the evening before in UTC, and has no
 * place for the zone. So R, polars and pandas name it in metadata of their own.
 */
export function zonesOf({ key_value_metadata = [] }: FileMetaData): Map<string, string | undefined> {
  const [arrow, pandas] = ['ARROW:schema', 'pandas'].map(
    (name) => key_value_metadata.find(({ key }) => key === name)?.value,
  );
  if (arrow) return arrowZones(Buffer.from(arrow, 'base64'));
  const columns: PandasColumn[] = JSON.parse(pandas || '{}').columns ?? [];
  return new Map(columns.map(({ name, metadata }) => [name, metadata?.timezone]));
}

/** Gives a function from an instant to the zone's offset then, such as `+01:00`; empty for UTC. */
export function offsetsIn(timeZone: string | undefined): (ms: number) => string {
  // Node.js 20 knows zones by their names only.
  if (!timeZone || /^[+-]\d\d:\d\d$/.test(timeZone)) return () => timeZone ?? '';
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    return (ms) => /GMT([+-]\d\d:\d\d)/.exec(format.format(ms))?.[1] ?? '';
  } catch {
    return () => '';
  }
}

/** The schema is a FlatBuffer. Following it to one field takes less than loading a library for all of Arrow. */
function arrowZones(bytes: Buffer): Map<string, string | undefined> {
  const follow = (at: number): number => at && at + bytes.readUInt32LE(at);
  /** Where a field of a table is, or 0 if it is left out. */
  const field = (table: number, index: number): number => {
    const offsets = table - bytes.readInt32LE(table);
    const offset = 4 + 2 * index < bytes.readUInt16LE(offsets) ? bytes.readUInt16LE(offsets + 4 + 2 * index) : 0;
    return offset && table + offset;
  };
  const child = (table: number, index: number): number => follow(field(table, index));
  const text = (at: number): string => (at ? bytes.toString('utf8', at + 4, at + 4 + bytes.readUInt32LE(at)) : '');

  // Before the message come its length and, since Arrow 0.15, a marker.
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4);
  const columns = child(child(message, ARROW.schema), ARROW.columns);
  const zones = new Map<string, string>();
  for (let index = 1; index <= bytes.readUInt32LE(columns); index++) {
    const column = follow(columns + 4 * index);
    if (bytes[field(column, ARROW.typeTag)] !== TIMESTAMP_TAG) continue;
    zones.set(text(child(column, ARROW.name)), text(child(child(column, ARROW.type), ARROW.zone)));
  }
  return zones;
}
