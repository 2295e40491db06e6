import { type Day, dateOrNull } from '../../../core/calendar.js';
import type { EditionHeader } from '../../../core/edition.js';
import type { EventBody } from '../../../core/event.js';
import { grouped } from '../../../core/wording.js';
import type { Fields } from '../fields.js';
import { decodeMarker, encodeMarker, headerFields } from '../marker-codec.js';
import { type Codec, type Decoder, type Payload, payload } from '../record.js';
import { packedRows } from './packed-rows.js';
import type { RowForm, RowGatherer } from './row-form.js';
import { singleRows } from './single-rows.js';

/** From about here, packing saves seconds. */
const WORTH_PACKING_ROWS = 100_000;

function encoder(header: EditionHeader, form: RowForm): (body: EventBody) => Payload[] {
  const encodeRows = form.encoder(header.measures);
  return (body) => {
    if (body.kind === 'begin') return [payload('begin', headerFields(header))];
    if (body.kind === 'rows') return encodeRows(body.day, body.batch);
    return body.kind === 'revoked' ? [] : encodeMarker(body);
  };
}

/** Gathers rows back into a day's batch, which is complete at the next watermark or the end. */
function decoder(header: EditionHeader): Decoder<EventBody> {
  let rows: { readonly form: RowForm; readonly gatherer: RowGatherer } | undefined;
  let open: { readonly date: unknown } | undefined;

  const gather = (form: RowForm, kind: string | undefined, fields: Fields): EventBody[] => {
    rows ??= { form, gatherer: form.gatherer(header.measures) };
    if (rows.form !== form) throw new Error('its edition has both packed and single rows');
    if (kind !== 'keys') {
      open ??= { date: fields.date };
      if (fields.date !== open.date) throw new Error('its date is not that of the rows before it');
    }
    rows.gatherer.add(kind, fields);
    return [];
  };
  const close = (day: Day | null): EventBody[] => {
    if (!(rows && open)) return [];
    if (open.date !== dateOrNull(day)) throw new Error('the rows before it are of another date');
    open = undefined;
    return [{ kind: 'rows', day, batch: rows.gatherer.take() }];
  };

  return (kind, fields) => {
    if (kind === undefined) return gather(singleRows, kind, fields);
    if (kind === 'keys' || kind === 'rows') return gather(packedRows, kind, fields);
    if (kind === 'begin') return [{ kind, header }];
    const marker = decodeMarker(kind, fields);
    if (marker.kind === 'watermark') return [...close(marker.day), marker];
    return marker.kind === 'end' ? [...close(null), marker] : [marker];
  };
}

/** Writes rows in the form that is asked for, and reads either. `notice` hears once of a source that is worth packing. */
export function eventCodec(isPacked: boolean, notice: (text: string) => void): Codec<EventBody> {
  const advised = new Set<string>();
  const advise = ({ source, rows }: EditionHeader): void => {
    if (isPacked || rows < WORTH_PACKING_ROWS || advised.has(source)) return;
    advised.add(source);
    notice(`${source}: sending ${grouped(rows)} rows as a Kafka record each; --packed is much faster`);
  };
  return {
    encoder(header) {
      advise(header);
      return encoder(header, isPacked ? packedRows : singleRows);
    },
    decoder,
    isPartitioned: true,
    setsSentAt: true,
  };
}
