import { dateOf } from '../../../core/calendar.js';
import type { RowKey } from '../../../core/event.js';
import { type Fields, field, isFlag, isNumber, isText, orAbsent, populationsField } from '../fields.js';

const isLabel = orAbsent(isText);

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
  return {
    place: field(fields, 'place', isText),
    continent: field(fields, 'continent', isLabel),
    age: field(fields, 'age', isLabel),
    supplier: field(fields, 'supplier', isLabel),
    centre: field(fields, 'centre', isLabel),
    population: field(fields, 'population', orAbsent(isNumber)),
    populations: populationsField(fields),
    isTotal: field(fields, 'isTotal', orAbsent(isFlag)),
  };
}
