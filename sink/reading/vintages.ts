import { dayOf, weekAround } from '../../core/calendar.js';
import { heldInEdition, shelvesOf } from '../schema/shelves.js';
import { DAY_VALUE } from '../schema/week-row.js';
import type { Snapshot } from './snapshot.js';

export interface VintagesQuestion {
  readonly source: string;
  readonly place: string;
  readonly editions: readonly number[];
  readonly firstDate: string;
}

export interface VintageValue {
  readonly edition: number;
  readonly date: string;
  readonly value: number;
}

const VALUES_AS_OF = `
  SELECT @edition AS edition, d.date, ${DAY_VALUE} AS value
  FROM _source s CROSS JOIN _place p CROSS JOIN _week w CROSS JOIN _day d
  WHERE s.name = @source AND p.name = @place AND p.source = s.id AND w.source = s.id AND w.place = p.id
    AND ${heldInEdition('w')}
    AND w.period IN (SELECT week FROM _day WHERE week >= @monday AND week <= (SELECT last_day FROM _edition WHERE id = @edition))
    AND d.week = w.period AND d.date >= @firstDate AND value IS NOT NULL
  ORDER BY d.date`;

/** One place's values from a date on, as each of those editions had them. */
export function vintagesOf(snapshot: Snapshot, { editions, ...question }: VintagesQuestion): VintageValue[] {
  const [{ last }] = snapshot.all<{ last: number }>('SELECT max(id) AS last FROM _edition');
  const monday = weekAround(dayOf(question.firstDate)).firstDay;
  return editions.flatMap((edition) =>
    snapshot.all<VintageValue>(VALUES_AS_OF, {
      ...question,
      edition,
      monday,
      shelves: JSON.stringify(shelvesOf(edition, last)),
    }),
  );
}
