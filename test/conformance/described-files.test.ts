import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { conformancePath, describedCases, expectToConform, hasRealData, optionsOf } from '../support/conformance.js';
import { newDb } from '../support/files.js';

describe.runIf(hasRealData)('described files', () => {
  it.each(describedCases)('$name', async ({ name, input, flags, refused, note = [] }) => {
    const [db, notices] = [newDb(), []];
    const onNotice = (text) => notices.push(text);
    const outcomes = await replay(conformancePath(input), { ...optionsOf(flags), db, onNotice });
    for (const outcome of outcomes) expect(outcome.kind, outcome.reason).toBe(refused ? 'refused' : 'loaded');
    for (const word of refused ?? []) expect(outcomes[0].reason).toContain(word);
    for (const word of note) expect(notices.join('\n').replaceAll(conformancePath(''), '')).toContain(word);
    if (!refused) expectToConform(db, name, conformancePath(`series/expected/${name}`));
  });
});
