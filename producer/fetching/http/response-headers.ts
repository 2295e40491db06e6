/** Servers declare these for any file at all, and the bytes tell them apart better. */
const DETECTED_CHARSETS = /^(utf-?8|utf-?16|(us-)?ascii|iso-?8859-1|latin-?1|windows-1252|cp1252|binary)$/i;
const BYTE_ORDER_MARK = /^(efbbbf|fffe|feff)/;

/** An HTTP date is in GMT, even in the asctime form, which does not say so. */
function timeOf(text: string): number {
  return Date.parse(/ \d\d:\d\d:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
}

/** A time in the future is no publication time, and asking for changes since then would hide them all. */
export function lastModifiedOf(headers: Headers): { readonly text: string; readonly time: Date } | undefined {
  const text = headers.get('last-modified') ?? '';
  const time = timeOf(text);
  return time <= Date.now() ? { text, time: new Date(time) } : undefined;
}

export function retryAfterMs(headers: Headers): number | undefined {
  const text = headers.get('retry-after') ?? '';
  const wait = /^\d+$/.test(text) ? Number(text) * 1000 : timeOf(text) - Date.now();
  return wait > 0 ? wait : undefined;
}

/** The `charset` of a body that starts with `sample`, where it is needed to read it. */
export async function declaredEncoding(headers: Headers, sample: Buffer): Promise<string | undefined> {
  const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  if (!charset || DETECTED_CHARSETS.test(charset) || BYTE_ORDER_MARK.test(sample.toString('hex', 0, 3)))
    return undefined;
  const { default: iconv } = await import('iconv-lite');
  return iconv.encodingExists(charset) ? charset : undefined;
}
