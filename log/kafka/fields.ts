import { type Day, dayOf } from '../../core/calendar.js';

/** A record's JSON value, of which nothing is taken on trust. */
export type Fields = Readonly<Record<string, unknown>>;

export const isText = (value: unknown): value is string => typeof value === 'string';
export const isNumber = (value: unknown): value is number => typeof value === 'number' && Number.isFinite(value);
export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
export const isFlag = (value: unknown): value is boolean => typeof value === 'boolean';
export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

type Check<Value> = (value: unknown) => value is Value;

export function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (value): value is Value | null => value === null || check(value);
}

export function orAbsent<Value>(check: Check<Value>): Check<Value | undefined> {
  return (value): value is Value | undefined => value === undefined || check(value);
}

export function listOf<Value>(check: Check<Value>): Check<Value[]> {
  return (value): value is Value[] => Array.isArray(value) && value.every(check);
}

export function field<Value>(fields: Fields, name: string, check: Check<Value>): Value {
  const value = fields[name];
  if (!check(value)) throw new Error(`its "${name}" is missing or of the wrong type`);
  return value;
}

export function dayField(fields: Fields, name: string): Day {
  const day = dayOf(field(fields, name, isText));
  if (Number.isNaN(day)) throw new Error(`its "${name}" is not a date`);
  return day;
}

/** Pairs of a date and a population in a record, and of a day and a population in a message. */
export function populationsField(fields: Fields): Array<[Day, number]> | undefined {
  const isPair = (pair: unknown): pair is [string, number] =>
    Array.isArray(pair) && isText(pair[0]) && !Number.isNaN(dayOf(pair[0])) && isNumber(pair[1]);
  return field(fields, 'populations', orAbsent(listOf(isPair)))?.map(([date, people]) => [dayOf(date), people]);
}
