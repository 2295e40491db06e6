import { expect, it } from 'vitest';
import { shelfOf, shelvesOf } from '../../sink/schema/shelves.js';

it('finds every row that held in an edition, on few shelves, and never puts two versions of a row on one', () => {
  const LAST = 70;
  const missed = [];
  for (let since = 1; since < LAST; since++) {
    for (let until = since + 1; until <= LAST; until++) {
      const shelf = shelfOf(since, until);
      if (shelf < since || shelf >= until) missed.push([since, until]);
      for (let edition = since; edition < until; edition++) {
        if (!shelvesOf(edition, LAST).includes(shelf)) missed.push([since, until, edition]);
      }
    }
  }
  expect(missed).toEqual([]);
  expect(shelvesOf(5, 9)).toEqual([0, 5, 6, 4, 8]);
  expect(shelvesOf(1501, 2147)).toHaveLength(13);
  expect(shelvesOf(2147, 2147)).toEqual([0]);
});
