import { expect, it } from 'vitest';
import { RESULT_SCHEMA, recipeOf } from '../../processor/registry.js';
import { Sink } from '../../sink/writing/sink.js';
import { column } from '../support/database.js';
import { newDb } from '../support/files.js';
import { header } from '../support/log-contract.js';

it('keeps a finished edition, and the newer one, when a topic brings its token again', () => {
  const path = newDb();
  const sink = new Sink({ path, topic: 'results' }, RESULT_SCHEMA);
  const store = (edition, facts) =>
    [{ kind: 'begin', header: header({ fingerprint: edition, ...facts }), recipe: recipeOf([]) }, { kind: 'end' }]
      .flatMap((body) => sink.store({ edition, source: header().source, ...body }) ?? [])
      .map(({ outcome }) => outcome);
  store('sent', { sentAt: 1000 });
  store('replayed', {});
  expect(store('sent', { sentAt: 1000 })).toMatchObject([
    { kind: 'refused', reason: expect.stringMatching(/as edition 1/) },
  ]);
  sink.close();
  expect(column(path, "SELECT id FROM edition WHERE status = 'done' ORDER BY id")).toEqual([1, 2]);
});
