import type { Given, Option } from '../../../core/option.js';
import { FILE_OPTIONS } from '../../options/reading-options.js';

/** What a feed file holds, once it has passed the schema. */
export interface FeedFile extends Given<typeof FILE_OPTIONS> {
  readonly inputs: string | readonly string[];
  readonly git?: { readonly repository: string; readonly branch?: string; readonly paths: string | readonly string[] };
}

export interface Schema {
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly [keyword: string]: unknown;
}

const TYPES: Readonly<Record<Option['kind'], Schema>> = {
  toggle: { type: 'boolean' },
  text: { type: 'string' },
  texts: { type: ['string', 'array'], items: { type: 'string' } },
  number: { type: 'number' },
};
const NAME: Schema = { type: 'string', minLength: 1 };
const NAMES: Schema = { type: ['string', 'array'], minLength: 1, minItems: 1, items: NAME };

function schemaOf({ kind, description, choices }: Option): Schema {
  return { description, ...(choices ? { enum: choices } : TYPES[kind]) };
}

/** The JSON Schema of a feed file, which `feeds/feed.schema.json` repeats for editors. */
export const FEED_SCHEMA: Schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'An epistream feed',
  type: 'object',
  required: ['source', 'inputs'],
  additionalProperties: false,
  properties: {
    $schema: { description: 'where an editor finds this schema', type: 'string' },
    inputs: { description: 'URLs, or files and folders relative to this file', ...NAMES },
    ...Object.fromEntries(Object.entries<Option>(FILE_OPTIONS).map(([key, option]) => [key, schemaOf(option)])),
    git: {
      description: 'where "epistream history" finds the earlier editions',
      type: 'object',
      required: ['repository', 'paths'],
      additionalProperties: false,
      properties: {
        repository: { description: 'an http(s) URL, or a folder relative to this file', ...NAME },
        branch: { description: "the repository's own by default", ...NAME },
        paths: { description: 'files, folders or globs within it, the population file among them', ...NAMES },
      },
    },
  },
};
