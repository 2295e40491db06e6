import { weekAround } from '../../../core/calendar.js';
import { groupBy } from '../../../core/collections.js';
import type { RowKey } from '../../../core/event.js';
import { counted, grouped, listed, typedFlag } from '../../../core/wording.js';
import type { FileAccount } from '../../interpreting/file-account.js';
import { totalOf } from '../../interpreting/judge-accounts.js';
import type { EditionDraft } from '../../interpreting/plan-editions.js';
import type { Note } from '../../note.js';
import { addsRows } from '../../options/reading-options.js';
import type { Shaping } from '../day-shaper.js';
import { isNamedBy } from '../dictionary.js';
import type { Reading } from '../read-rows.js';
import type { Census } from '../take-census.js';

/** All that is known of an edition before it is sent. */
export interface EditionFacts {
  readonly draft: EditionDraft;
  readonly accounts: readonly FileAccount[];
  readonly shaping: Shaping;
  readonly places: Reading['places'];
  readonly census: Census;
  readonly dictionary: readonly RowKey[];
}

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const SHORTEST_MONTH = 28;
const SEE_ISSUES = '(see the table data_issue)';

/** Each returns its note, if it has one. Its name is the note's kind. */
const CHECKS: Readonly<Record<string, (facts: EditionFacts) => string | false | undefined>> = {
  weekly({ shaping: { timeline } }) {
    if (timeline.grid.cadence !== 'weekly') return false;
    const weekday = WEEKDAYS[timeline.days[0] - weekAround(timeline.days[0]).firstDay];
    const moved = timeline.moved > 0 ? `; ${counted(timeline.moved, 'date')} moved to the nearest one` : '';
    const kept = moved && timeline.keepsLatestDate ? ", and a place's total for a week is that of its latest date" : '';
    return `read as weekly, with each week dated by its ${weekday}${moved}${kept}`;
  },

  monthly({ draft, shaping: { timeline } }) {
    const {
      daysInFiles: days,
      grid: { cadence },
    } = timeline;
    if (!draft.files[0].layout.isOwn || cadence !== 'daily' || days.length < 2) return false;
    const areFarApart = days.every((day, index) => index === 0 || day - days[index - 1] >= SHORTEST_MONTH);
    return (
      areFarApart && 'its dates are a month or more apart, and each is read as a single day, so 7-day figures mislead'
    );
  },

  missing({ draft: { options }, accounts, shaping: { rules } }) {
    const blank = totalOf(accounts, 'blank');
    if (blank === 0) return false;
    const count = `${counted(blank, 'missing value')} ${SEE_ISSUES}`;
    if (rules.cumulative && rules.sums)
      return `${count}. Where only a part of a sum is missing, the place's total dips, and its next value can jump`;
    const effect = options.level ? 'is left out of the means' : 'gives no row, and counts as 0 in sums and averages';
    const later = rules.cumulative ? ", until the place's next total makes up for it" : '';
    return `${count}. A missing value ${effect}${later}`;
  },

  replaced({ draft: { files, options }, census: { conflicts } }) {
    if (conflicts.replaced === 0 || options.keepLast) return false;
    const several = options.place === undefined ? '. If the file has several places, add --place' : '';
    const hint = files[0].layout.isOwn ? `${several}. If they are further cases, add --sum` : '';
    return `${counted(conflicts.replaced, 'row')} replaced by a later row for the same place and date ${SEE_ISSUES}${hint}`;
  },

  negative({ draft, shaping: { rows } }) {
    if (!draft.files[0].layout.isOwn || draft.options.reportDate !== undefined) return false;
    const recurring = [...rows.negatives].filter(([, count]) => count > 1).sort(([, one], [, other]) => other - one);
    // Small corrections recur by chance, but not nines.
    const [value, count] = recurring.find(([one]) => /^-99+$/.test(String(one))) ?? recurring[0] ?? [];
    if (value === undefined) return false;
    return `the value ${value} occurs ${grouped(count)} times. If it marks a missing value, add ${typedFlag('--missing', String(value))}`;
  },

  assumedCases({ draft }) {
    const file = draft.files.find(({ isSourceAssumed }) => isSourceAssumed);
    const otherwise = 'If it counts deaths or recoveries, add --source jhu-deaths or --source jhu-recovered';
    return file && `${file.input.location} is taken for cases, though its name lacks "confirmed". ${otherwise}`;
  },

  guessedEncoding({ shaping: { rows } }) {
    const { guessedName } = rows;
    return (
      guessedName &&
      `names such as "${guessedName}" are not UTF-8 and were read as Windows-1252; if that is wrong, add --encoding`
    );
  },

  letterCase({ dictionary }) {
    const places = new Set(dictionary.map(({ place }) => place));
    const alike = [...groupBy(places, (place) => place.toLowerCase()).values()].find((names) => names.length > 1);
    return alike && `"${alike[0]}" and "${alike[1]}" differ only in letter case, and count as two places`;
  },

  unknownTotal({ draft, census }) {
    const unknown = draft.options.totalPlace?.find((name) => !census.keys.some((key) => isNamedBy(key, name)));
    return unknown && `no place is named "${unknown}", as --total-place has it`;
  },

  summedTotal({ accounts }) {
    const found = accounts.find(({ totalStratum }) => totalStratum)?.totalStratum;
    if (!found) return false;
    const { column, text } = found;
    const [only, without] = ['=', '!='].map((sign) => typedFlag('--where', `${column}${sign}${text}`));
    return (
      `--sum adds the rows whose ${column} is "${text}" to the others of their place and date. If that is their ` +
      `total, cases count twice: add ${only}, or ${without}`
    );
  },

  unmetCondition({ draft: { options }, accounts }) {
    const unmet = (options.where ?? [])
      .filter((condition) => accounts.every(({ unmetConditions }) => unmetConditions.includes(condition)))
      .map(({ column, text }) => typedFlag('--where', `${column}=${text}`));
    return unmet.length > 0 && `no row is kept by ${listed(unmet, 5)}. Check the spelling and the letter case`;
  },

  shrunkPopulation({ shaping: { rules }, census }) {
    if (!rules.sums) return false;
    const shrunk = census.keys.filter(({ population }) => population?.lacksShares).map(({ place }) => `"${place}"`);
    return (
      shrunk.length > 0 &&
      `the population of ${listed(shrunk, 3)} is added up from a last date that has fewer rows than an earlier one, ` +
        'so it may be too small, and the rates too high. --population-file gives populations that rest on no date'
    );
  },

  severalPopulations({ draft, census, places }) {
    const doubtful = census.keys
      .filter(({ code }) => places?.people?.get(code)?.differs)
      .map(({ place }) => `"${place}"`);
    const effect = addsRows(draft.options) ? 'they are added up' : 'the last is used';
    return (
      doubtful.length > 0 &&
      `${places?.location} has several populations for ${listed(doubtful, 3)}, and ${effect}. ` +
        'If that is wrong, so are the rates: give it one row for each place'
    );
  },

  noName({ census, places }) {
    const lacking = census.keys.filter(({ code }) => places?.names?.has(code) === false).map(({ code }) => `"${code}"`);
    return lacking.length > 0 && `${places?.location} has no name for ${listed(lacking, 3)}, so the code stands for it`;
  },

  noPopulation({ draft, dictionary }) {
    if (draft.options.population === undefined) return false;
    const lacking = dictionary.filter(({ population }) => population === undefined).map(({ place }) => `"${place}"`);
    return lacking.length > 0 && `there is no population, and so no rate, for ${listed(lacking, 3)}`;
  },
};

export function notesOnEdition(facts: EditionFacts): Note[] {
  return Object.entries(CHECKS).flatMap(([kind, check]) => {
    const text = check(facts);
    return text ? [{ kind, text: `${facts.draft.source}: ${text}` }] : [];
  });
}
