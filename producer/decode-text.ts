import { isUtf8 } from 'node:buffer';

/** Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9F. Node.js 20's own decoder gets these wrong. */
const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** Reads bytes as UTF-8, and each byte that is not UTF-8 as Windows-1252. So a file may even mix the two. */
export function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  let decoded = '';
  for (let at = start; at < end; ) {
    const byte = bytes[at];
    const length = byte < 0xc0 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    const isSequence = at + length <= end && isUtf8(bytes.subarray(at, at + length));
    decoded += isSequence
      ? bytes.toString('utf8', at, at + length)
      : (WINDOWS_1252_HIGH[byte - 0x80] ?? String.fromCharCode(byte));
    at += isSequence ? length : 1;
  }
  return decoded;
}

/** A cell without padding, with its accents composed and its no-break spaces made plain. */
export function tidied(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return text
    .replaceAll('\0', '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\r\n?/g, '\n')
    .trim()
    .normalize('NFC');
}
