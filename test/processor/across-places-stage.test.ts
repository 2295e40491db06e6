import { expect, it } from 'vitest';
import { recipeOf } from '../../processor/registry.js';
import { AcrossPlacesStage } from '../../processor/stages/across-places-stage.js';
import { header } from '../support/log-contract.js';

const recipe = recipeOf([]);
const BARE = { measures: [], hasContinents: false };
const BODIES = {
  begin: { kind: 'begin', header: header(BARE), recipe },
  foreign: { kind: 'begin', header: header(), recipe: { ...recipe, analysesVersion: 2 } },
  extended: { kind: 'begin', header: header(BARE), recipe: recipeOf([{ table: 'mine', digest: '1' }]) },
  wider: {
    kind: 'begin',
    header: header({ ...BARE, partitions: 3 }),
    recipe,
  },
  early: { kind: 'begin', header: header({ ...BARE, sentAt: 1000 }), recipe },
  late: { kind: 'begin', header: header({ ...BARE, sentAt: 2000 }), recipe },
  watermark: { kind: 'watermark', day: 18_300 },
  end: { kind: 'end' },
  abort: { kind: 'abort', reason: 'stopped' },
};

// A step is "edition partition message", then what comes out. "@n" is the step to resume from.
it.each([
  [
    'a watermark waits for the slowest partition',
    [
      ['A 0 begin'],
      ['A 0 watermark'],
      ['A 0 end'],
      ['A 1 begin', 'A begin'],
      ['A 1 watermark', 'A watermark'],
      ['A 1 end', 'A end @5'],
    ],
  ],
  [
    'a partition that runs ahead into the next edition holds the resume point back',
    [
      ['A 0 begin'],
      ['A 0 end'],
      ['B 0 begin'],
      ['A 1 begin', 'A begin'],
      ['A 1 end', 'A end @2'],
      ['B 1 begin', 'B begin'],
    ],
  ],
  [
    'one partition aborts the edition for all',
    [['A 0 begin'], ['A 1 begin', 'A begin'], ['A 1 abort', 'A abort @2'], ['A 0 end']],
  ],
  [
    'an edition that a partition never began is superseded',
    [['B 1 begin'], ['A 0 begin'], ['A 0 end'], ['B 0 begin', 'A abort @0', 'B begin']],
  ],
  [
    'a newer edition on more partitions is not taken for an older one',
    [['B 2 wider'], ['A 0 begin'], ['A 1 begin', 'A begin']],
  ],
  [
    'an edition that was sent earlier does not interrupt one under way',
    [
      ['B 0 late'],
      ['B 1 late', 'B begin'],
      ['A 0 early', 'A abort @0'],
      ['A 1 early'],
      ['B 0 end'],
      ['B 1 end', 'B end @5'],
    ],
  ],
  [
    'an edition that was sent earlier does not supersede one that began first',
    [['B 0 late'], ['A 0 early'], ['A 1 early', 'A begin'], ['B 1 late', 'A abort @0', 'B begin']],
  ],
  ['an edition is aborted once', [['A 0 begin'], ['A 0 abort', 'A abort @1'], ['A 1 begin'], ['A 1 abort']]],
  ['partitions that run different analyses are not merged', [['A 0 begin'], ['A 1 extended', 'A abort @1']]],
  ["another release's results are not stored", [['A 0 foreign', 'A abort @0']]],
])('%s', (_, steps) => {
  const stage = new AcrossPlacesStage();
  const played = steps.map(([step], index) => {
    const [edition, partition, name] = step.split(' ');
    const output = stage.handle({ ...BODIES[name], edition, partition: Number(partition), position: ` @${index}` });
    return [step, ...output.map((result) => `${result.edition} ${result.kind}${result.resumeFrom ?? ''}`)];
  });
  expect(played).toEqual(steps);
});
