import type { ErrorObject } from 'ajv';
import { messageOf } from '../../../core/failure.js';
import { shortened } from '../../../core/wording.js';
import { decodeText } from '../../decode-text.js';
import { Refusal } from '../../refusal.js';
import { FEED_SCHEMA, type FeedFile, type Schema } from './feed-schema.js';

const TYPE_WORDS: Readonly<Record<string, string>> = {
  boolean: 'true or false',
  string: 'a string',
  number: 'a number',
  array: 'an array of strings',
  object: 'an object',
};

/** Parses a feed file, and refuses it in one line unless it fits the schema. */
export async function checkFeed(bytes: Buffer, location: string): Promise<FeedFile> {
  const content = parse(bytes, location);
  const { Ajv } = await import('ajv');
  const fits = new Ajv({ allowUnionTypes: true, verbose: true, validateSchema: false }).compile<FeedFile>(FEED_SCHEMA);
  if (fits(content)) return content;
  throw new Refusal(location, fits.errors?.map(describe).join('; ') ?? '');
}

function parse(bytes: Buffer, location: string): unknown {
  const text = textOf(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    // Some of these messages quote the text around the fault, which may hold a password.
    const [cause] = messageOf(error).split(/( in JSON)? at position|, (\.\.\.)?"/);
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new Refusal(location + line, `it is not valid JSON: ${cause}`);
  }
}

/** In any encoding that a CSV file may have: PowerShell's `>` writes UTF-16, and an old Notepad Windows-1252. */
function textOf(bytes: Buffer): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const isWide = isBigEndian || bytes[0] === 0xff || bytes[1] === 0;
  const text = isWide
    ? new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes)
    : decodeText(bytes, 0, bytes.length);
  return text.replace(/^\ufeff/, '');
}

function describe({ keyword, instancePath, params, parentSchema, data }: ErrorObject): string {
  const { properties = {}, enum: choices, type = [] } = parentSchema as Schema;
  const named = (...more: string[]): string => `"${[...instancePath.split('/').slice(1), ...more].join('.')}"`;
  switch (keyword) {
    case 'required':
      return `the key ${named(params.missingProperty)} is missing: ${properties[params.missingProperty].description}`;
    case 'additionalProperties':
      return `unknown key ${named(params.additionalProperty)}. The keys are ${Object.keys(properties).join(', ')}`;
    case 'minLength':
    case 'minItems':
      return `${named()} must not be empty`;
    default: {
      const allowed = choices?.map((choice) => `"${choice}"`) ?? [type].flat().map((one) => TYPE_WORDS[one]);
      return `${instancePath ? named() : 'a feed'} must be ${allowed.join(' or ')}, not ${shortened(JSON.stringify(data), 40)}`;
    }
  }
}
