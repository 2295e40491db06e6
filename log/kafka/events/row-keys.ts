import { dateOf, dayOf } from '../../../core/calendar.js';
import type { RowKey } from '../../../core/event.js';
import { DATE, type Fields, FLAG, field, isText, listOf, NUMBER, pairOf, shapeReader, TEXT } from '../fields.js';

const readKey = shapeReader<Omit<RowKey, 'populations'> & { populations?: Array<[string, number]> }>(
  { place: TEXT },
  {
    ...{ continent: TEXT, age: TEXT, supplier: TEXT, centre: TEXT },
    ...{ population: NUMBER, populations: listOf(pairOf(DATE, NUMBER)), isTotal: FLAG },
  },
);

/** What tells a key from the others. */
export function labelFields({ place, continent, age, supplier, centre }: RowKey): Fields {
  return { place, continent, age, supplier, centre };
}

/** What is said of a key only once in an edition. */
export function factFields({ population, populations, isTotal }: RowKey): Fields {
  const byDate = populations?.map(([day, people]) => [dateOf(day), people]);
  return { population, populations: byDate, isTotal: isTotal || undefined };
}

/** Equal for the fields of two records that are about the same key. */
export function identityOf(fields: Fields): string {
  const place = field(fields, 'place', isText);
  const isLabelled = fields.age !== undefined || fields.centre !== undefined;
  return isLabelled ? `${place}\0${fields.age}\0${fields.supplier}\0${fields.centre}` : place;
}

export function decodeKey(fields: Fields): RowKey {
  const key = readKey(fields);
  return { ...key, populations: key.populations?.map(([date, people]) => [dayOf(date), people]) };
}
