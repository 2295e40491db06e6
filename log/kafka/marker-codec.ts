import { dateOf, dateOrNull, dayOf } from '../../core/calendar.js';
import type { Abort, DataIssue, EditionHeader, Marker } from '../../core/edition.js';
import {
  COUNT,
  DATE,
  dayField,
  type Fields,
  FLAG,
  listOf,
  objectOf,
  shapeReader,
  TEXT,
  TEXT_OR_NULL,
} from './fields.js';
import { KIND_HEADER, type Payload, payload, payloadsToFit } from './record.js';

type WrittenHeader = Omit<EditionHeader, 'firstDay' | 'lastDay'> & Record<'firstDate' | 'lastDate', string | null>;

const readHeader = shapeReader<WrittenHeader>(
  {
    ...{ source: TEXT, origin: TEXT, sha256: TEXT, fingerprint: TEXT, publishedAt: TEXT_OR_NULL },
    ...{ firstDate: { ...DATE, nullable: true }, lastDate: { ...DATE, nullable: true } },
    ...{ rows: COUNT, places: COUNT, partitions: COUNT, measures: listOf(TEXT) },
    ...{ hasContinents: FLAG, mayShrink: FLAG, synthetic: FLAG },
  },
  {
    ...{ sentAt: COUNT, isRolling: FLAG, version: { enum: ['earlier', 'newest'] } },
    ...{ cadence: { enum: ['daily', 'weekly'] }, isLevel: FLAG, horizon: COUNT, title: TEXT, unit: TEXT, credit: TEXT },
  },
);
const readIssues = shapeReader<{ issues: DataIssue[] }>({
  issues: listOf(
    objectOf({ kind: TEXT, file: TEXT, line: COUNT, place: TEXT_OR_NULL, date: TEXT_OR_NULL, detail: TEXT }),
  ),
});
const readAbort = shapeReader<Omit<Abort, 'kind'>>({ reason: TEXT }, { isPermanent: FLAG });

export function headerFields({ firstDay, lastDay, source: _inEnvelope, ...header }: EditionHeader): Fields {
  const [firstDate, lastDate] = [firstDay, lastDay].map(dateOrNull);
  return { ...header, firstDate, lastDate };
}

export function decodeHeader(fields: Fields): EditionHeader {
  const { firstDate, lastDate, ...header } = readHeader(fields);
  const [firstDay, lastDay] = [firstDate, lastDate].map((date) => (date === null ? null : dayOf(date)));
  return { ...header, firstDay, lastDay };
}

export function encodeMarker(marker: Marker): Payload[] {
  switch (marker.kind) {
    case 'issues':
      return payloadsToFit(marker.issues.length, (start, end) =>
        payload('issues', { issues: marker.issues.slice(start, end) }),
      );
    case 'watermark':
      return [payload('watermark', { date: dateOf(marker.day) })];
    case 'end':
      return [payload('end')];
    case 'abort':
      return [payload('abort', { reason: marker.reason, isPermanent: marker.isPermanent })];
  }
}

export function decodeMarker(kind: string | undefined, fields: Fields): Marker {
  switch (kind) {
    case 'issues':
      return { kind, ...readIssues(fields) };
    case 'watermark':
      return { kind, day: dayField(fields, 'date') };
    case 'end':
      return { kind };
    case 'abort':
      return { kind, ...readAbort(fields) };
    default:
      throw new Error(`its ${KIND_HEADER} header is missing or unknown`);
  }
}
