import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { asFlags } from '../../core/remedy.js';
import { replay } from '../../library/index.js';
import { casesIn, conformancePath, expectToConform, hasRealData, optionsOf } from '../support/conformance.js';
import { load, value } from '../support/database.js';
import { newDb } from '../support/files.js';
import { suggestionFor } from '../support/reading.js';
import { realFeed } from '../support/real-feeds.js';

const cases = casesIn('advice');

describe.runIf(hasRealData)('advice', () => {
  it.each(cases.filter(({ suggests }) => suggests))('$name', async ({ input, suggests, never }) => {
    const command = asFlags((await suggestionFor(conformancePath(input))).command.options);
    for (const words of suggests) expect(command).toContain(words);
    for (const words of never) expect(command).not.toContain(words);
  });

  it.each(cases.filter(({ flags }) => flags))(
    '$name',
    async ({ name, input, flags, refused, note = [], never = [] }) => {
      const [db, notices] = [newDb(), []];
      const [outcome] = await replay(conformancePath(input), {
        ...optionsOf(flags),
        db,
        onNotice: (text) => notices.push(text),
      });
      const said = [...notices, outcome.reason].join('\n').replaceAll(conformancePath(input), '');
      expect(outcome.kind, outcome.reason).toBe(refused ? 'refused' : 'loaded');
      for (const words of [...note, ...(refused ?? [])]) expect(said).toContain(words);
      for (const words of never) expect(said).not.toContain(words);
      if (!refused) expectToConform(db, name, conformancePath(`advice/expected/${name}`));
    },
  );

  it('reads a feed file in Windows-1252', async () => {
    const db = await load(conformancePath('advice/small/ansi.feed.json'));
    expect(value(db, 'SELECT place FROM place WHERE is_total')).toBe('Erlenhöh');
  });

  it.each([
    ['target-hospital-admissions.csv', '--date date --place location_name --value value --total-place US'],
    ['covid-hospital-admissions.csv', '--date target_end_date --place state --value value --total-place US'],
    [
      'rsv-forecast-hub/main/target-data/time-series.parquet',
      '--date target_end_date --place location --value observation --edition-column as_of --where target=TEXT',
    ],
    ['measles_county_all_updates.csv', '--date date --place location_name --value value'],
    [
      'ILIARIRates.csv',
      '--date yearweek --place countryname --value value --where indicator=TEXT --where age=total --level',
    ],
    [
      'IfSG_Influenzafaelle.tsv',
      '--date Meldewoche --place Region --value Fallzahl --where Altersgruppe=00+ --total-place Deutschland',
    ],
    [
      'ARE-Konsultationsinzidenz.tsv',
      '--date Kalenderwoche --place Bundesland --value ARE_Konsultationsinzidenz --where Altersgruppe=00+ --level --total-place Bundesweit',
    ],
    [
      'Inzidenz_Deutschland.csv',
      '--date Meldedatum --place Altersgruppe --value Faelle_neu --population Bevoelkerung --total-place 00+',
    ],
  ])("suggests the feed's own columns for %s, or asks", async (ending, flags) => {
    const path = readdirSync(realFeed(''), { recursive: true }).find((one) => one.endsWith(ending));
    const { source: _, ...options } = (await suggestionFor(realFeed(path))).command.options;
    const sorted = (text) => text.split(/ (?=--)/).sort();
    expect(sorted(asFlags(options))).toEqual(sorted(flags));
  });
});
