// Nothing in a record is taken on trust. The parts that come once for each edition, place or window are checked against a
// JSON Schema, by `shapeReader`. Those that come for each row are checked in place, by `field`, which copies nothing.
import { createRequire } from 'node:module';
import type { Ajv, SchemaObject, ValidateFunction } from 'ajv';
import { type Day, dayOf } from '../../core/calendar.js';

/** A record's JSON value. */
export type Fields = Readonly<Record<string, unknown>>;

const wrongField = (name: string): Error => new Error(`its "${name}" is missing or of the wrong type`);

export const isText = (value: unknown): value is string => typeof value === 'string';
export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

export function field<Value>(fields: Fields, name: string, check: (value: unknown) => value is Value): Value {
  const value = fields[name];
  if (!check(value)) throw wrongField(name);
  return value;
}

export function dayField(fields: Fields, name: string): Day {
  const day = dayOf(field(fields, name, isText));
  if (Number.isNaN(day)) throw new Error(`its "${name}" is not a date`);
  return day;
}

export const TEXT = { type: 'string' };
export const TEXT_OR_NULL = { type: ['string', 'null'] };
export const DATE = { type: 'string', format: 'date' };
export const NUMBER = { type: 'number' };
export const COUNT = { type: 'integer', minimum: 0, maximum: Number.MAX_SAFE_INTEGER };
export const FLAG = { type: 'boolean' };

type Schemas = Readonly<Record<string, SchemaObject>>;

export const listOf = (items: SchemaObject): SchemaObject => ({ type: 'array', items });
export const pairOf = (...items: [SchemaObject, SchemaObject]): SchemaObject => ({
  type: 'array',
  items,
  minItems: 2,
  maxItems: 2,
});

export function objectOf(required: Schemas, optional: Schemas = {}): SchemaObject {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

let ajv: Ajv | undefined;

/** Ajv is loaded with the first record that is read, so a role that only writes never pays for it. */
function compile(schema: SchemaObject): ValidateFunction {
  ajv ??= new (createRequire(import.meta.url)('ajv') as typeof import('ajv')).Ajv({
    allowUnionTypes: true,
    meta: false,
    validateSchema: false,
    formats: { date: (text) => !Number.isNaN(dayOf(text)) },
  });
  return ajv.compile(schema);
}

/** Gives a function that checks those members of a record, and returns them without the others. */
export function shapeReader<Shape>(required: Schemas, optional: Schemas = {}): (fields: Fields) => Shape {
  const names = Object.keys({ ...required, ...optional });
  let validate: ValidateFunction | undefined;
  return (fields) => {
    validate ??= compile(objectOf(required, optional));
    const [error] = validate(fields) ? [] : (validate.errors ?? []);
    if (error) throw wrongField(error.instancePath.split('/')[1] ?? error.params.missingProperty);
    const shape: Record<string, unknown> = {};
    for (const name of names) shape[name] = fields[name];
    return shape as Shape;
  };
}
