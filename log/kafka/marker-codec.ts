import { dateOf, dateOrNull } from '../../core/calendar.js';
import type { Cadence, DataIssue, EditionHeader, Marker } from '../../core/edition.js';
import { dayField, type Fields, field, isCount, isFlag, isObject, isText, listOf, orAbsent, orNull } from './fields.js';
import { KIND_HEADER, type Payload, payload, payloadsToFit } from './record.js';

const isCadence = (value: unknown): value is Cadence => value === 'daily' || value === 'weekly';
const isVersion = (value: unknown): value is 'earlier' | 'newest' => value === 'earlier' || value === 'newest';

export function headerFields({ firstDay, lastDay, source: _inEnvelope, ...header }: EditionHeader): Fields {
  const [firstDate, lastDate] = [firstDay, lastDay].map(dateOrNull);
  return { ...header, firstDate, lastDate };
}

export function decodeHeader(fields: Fields): EditionHeader {
  return {
    source: field(fields, 'source', isText),
    origin: field(fields, 'origin', isText),
    sha256: field(fields, 'sha256', isText),
    fingerprint: field(fields, 'fingerprint', isText),
    publishedAt: field(fields, 'publishedAt', orNull(isText)),
    rows: field(fields, 'rows', isCount),
    places: field(fields, 'places', isCount),
    firstDay: fields.firstDate === null ? null : dayField(fields, 'firstDate'),
    lastDay: fields.lastDate === null ? null : dayField(fields, 'lastDate'),
    measures: field(fields, 'measures', listOf(isText)),
    hasContinents: field(fields, 'hasContinents', isFlag),
    mayShrink: field(fields, 'mayShrink', isFlag),
    isRolling: field(fields, 'isRolling', orAbsent(isFlag)),
    version: field(fields, 'version', orAbsent(isVersion)),
    synthetic: field(fields, 'synthetic', isFlag),
    partitions: field(fields, 'partitions', isCount),
    sentAt: field(fields, 'sentAt', orAbsent(isCount)),
    cadence: field(fields, 'cadence', orAbsent(isCadence)),
    isLevel: field(fields, 'isLevel', orAbsent(isFlag)),
    horizon: field(fields, 'horizon', orAbsent(isCount)),
    title: field(fields, 'title', orAbsent(isText)),
    unit: field(fields, 'unit', orAbsent(isText)),
    credit: field(fields, 'credit', orAbsent(isText)),
  };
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
      return [payload('abort', { reason: marker.reason })];
  }
}

function isIssue(value: unknown): value is DataIssue {
  if (!isObject(value) || !isCount(value.line)) return false;
  return [value.kind, value.file, value.detail].every(isText) && [value.place, value.date].every(orNull(isText));
}

export function decodeMarker(kind: string | undefined, fields: Fields): Marker {
  switch (kind) {
    case 'issues':
      return { kind, issues: field(fields, 'issues', listOf(isIssue)) };
    case 'watermark':
      return { kind, day: dayField(fields, 'date') };
    case 'end':
      return { kind };
    case 'abort':
      return { kind, reason: field(fields, 'reason', isText) };
    default:
      throw new Error(`its ${KIND_HEADER} header is missing or unknown`);
  }
}
