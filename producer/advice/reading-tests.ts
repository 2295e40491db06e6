import { groupBy } from '../../core/collections.js';
import { counted, grouped, listed, typedFlag } from '../../core/wording.js';
import { totalOf } from '../interpreting/judge-accounts.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import { addsRows } from '../options/reading-options.js';
import { isNamedBy } from '../ordering/dictionary.js';
import type { EditionSummary } from '../ordering/read-edition.js';
import { mendable, quoted, type Tests } from './finding.js';

export const SEE_ISSUES = '(see the table data_issue)';

/** The places that pass a test, for a message; empty if none does. */
function placesThat({ census }: EditionSummary, passes: (key: KeyDraft, index: number) => unknown): string {
  return quoted(census.keys.filter(passes).map(({ place }) => place));
}

/** Without letter case, letter width and punctuation; but `1-14` is not `11-4`, nor `<5` the same as `5+`. */
function bareName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\d)[\p{P}\s]+(?=\d)|([\p{P}\s]+)/gu, (_, free) => (free ? '' : ' '));
}

/** What reading the files showed. These apply to every source, and cost next to nothing. */
export const READING_TESTS: Tests = {
  missing({ draft: { options }, accounts, shaping: { rules } }) {
    const blank = totalOf(accounts, 'blank');
    if (blank === 0) return false;
    const count = `${counted(blank, 'missing value')} ${SEE_ISSUES}`;
    if (rules.cumulative && rules.sums)
      return `${count}. Where only a part of a sum is missing, the place's total dips, and its next value can jump`;
    const effect = options.level ? 'is left out of the means' : 'gives no row, and counts as 0 in sums and averages';
    return `${count}. A missing value ${effect}${rules.cumulative ? ", until the place's next total makes up for it" : ''}`;
  },

  falls({ inspector: { falls }, shaping: { rules } }) {
    const effect = rules.cumulative ? 'A fall gives the value 0' : 'Their changes stay negative';
    return falls > 0 && `${counted(falls, 'running total')} fell ${SEE_ISSUES}. ${effect}`;
  },

  negative({ draft, rows }) {
    if (!draft.files[0].layout.isOwn || draft.options.reportDate !== undefined) return false;
    const recurring = [...rows.negatives].filter(([, count]) => count > 1).sort(([, one], [, other]) => other - one);
    // Small corrections recur by chance, but not nines.
    const nines = recurring.find(([one]) => /^-99+$/.test(String(one)));
    const [value, count] = nines ?? recurring[0] ?? [];
    if (value === undefined) return false;
    const finding = mendable(`the value ${value} occurs ${grouped(count)} times`, 'it marks a missing value', {
      missing: [String(value)],
    });
    return nines ? finding : finding.text;
  },

  assumedCases({ draft }) {
    const file = draft.files.find(({ isSourceAssumed }) => isSourceAssumed);
    const otherwise = 'If it counts deaths or recoveries, add --source jhu-deaths or --source jhu-recovered';
    return file && `${file.input.location} is taken for cases, though its name lacks "confirmed". ${otherwise}`;
  },

  guessedEncoding: ({ rows: { guessedName } }) =>
    guessedName &&
    `names such as "${guessedName}" are not UTF-8 and were read as Windows-1252; if that is wrong, add --encoding`,

  likeNames({ dictionary }) {
    const alike = [...groupBy(new Set(dictionary.map(({ place }) => place)), bareName).values()].find(
      (names) => names.length > 1,
    );
    const what = alike?.[0].toLowerCase() === alike?.[1].toLowerCase() ? 'letter case' : 'punctuation or letter width';
    return alike && `"${alike[0]}" and "${alike[1]}" differ only in ${what}, and count as two places`;
  },

  unknownTotal({ draft, census }) {
    const unknown = draft.options.totalPlace?.find((name) => !census.keys.some((key) => isNamedBy(key, name)));
    return unknown && `no place is named "${unknown}", as --total-place has it`;
  },

  unmetCondition({ draft: { options }, accounts }) {
    const unmet = (options.where ?? [])
      .filter(
        (condition) =>
          accounts.length > 0 && accounts.every(({ unmetConditions }) => unmetConditions.includes(condition)),
      )
      .map(({ column, text }) => typedFlag('--where', `${column}=${text}`));
    return unmet.length > 0 && `no row is kept by ${listed(unmet, 5)}. Check the spelling and the letter case`;
  },

  shrunkPopulation(summary) {
    const shrunk = summary.shaping.rules.sums && placesThat(summary, ({ population }) => population?.lacksShares);
    const effect =
      'so it may be too small, and the rates too high. --population-file gives populations that rest on no date';
    return (
      shrunk &&
      `the population of ${shrunk} is added up from a last date that has fewer rows than an earlier one, ${effect}`
    );
  },

  severalPopulations(summary) {
    const { draft, places } = summary;
    const doubtful = placesThat(summary, ({ code }) => places?.people?.get(code)?.differs);
    const effect = `${addsRows(draft.options) ? 'they are added up' : 'the last is used'}. If that is wrong, so are the rates`;
    return (
      doubtful &&
      `${places?.location} has several populations for ${doubtful}, and ${effect}: give it one row for each place`
    );
  },

  noName(summary) {
    const lacking = placesThat(summary, ({ code }) => summary.places?.names?.has(code) === false);
    return lacking && `${summary.places?.location} has no name for ${lacking}, so the code stands for it`;
  },

  noPopulation(summary) {
    const lacking =
      summary.draft.options.population &&
      placesThat(summary, (_, at) => summary.dictionary[at].population === undefined);
    return lacking && `there is no population, and so no rate, for ${lacking}`;
  },
};
