import type { OptionValues } from '../../core/remedy.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { readWeek } from '../scanning/weeks.js';
import { type Column, distinctIn, mostly, roughDay, type Sample } from './columns.js';
import type { Question } from './finding.js';
import * as words from './vocabulary.js';

type Columns = readonly Column[];

/** Which columns hold the dates, places and values. All else is left to the findings of a trial. */
export interface Guess {
  readonly options: OptionValues;
  readonly questions: readonly Question[];
}

const varies = ({ texts }: Column): boolean => texts.filter(Boolean).length > 1;
const isNumeric = ({ kind }: Column): boolean => kind === 'whole numbers' || kind === 'decimals';
const isYear = ({ texts }: Column): boolean => mostly(texts, (text) => /^(19|20)\d\d$/.test(text));
const hasMeasureName = (one: Column): boolean =>
  [...words.MAIN_VALUES, words.MEASURE, words.LEVEL].some((pattern) => pattern.test(one.words)) &&
  !words.CODE.test(one.words);
/** Small counts look like the numbers of weeks, and may be named `cases_this_week`. */
const isWeek = (one: Column): boolean =>
  mostly(one.texts, (text) => readWeek(text) !== undefined) && (!hasMeasureName(one) || /number|mmwr/.test(one.words));
const named = (columns: Columns, pattern: RegExp): Columns => columns.filter((one) => pattern.test(one.words));
const namesOf = (columns: Columns): string[] => columns.map(({ name }) => name);
const firstNonEmpty = (...lists: Columns[]): Columns => lists.find(({ length }) => length > 0) ?? [];

/** Undefined if the file has no days or weeks. */
export function guessColumns(all: Columns, sample: Sample): Guess | undefined {
  const days = all.filter(({ name }) => couldBeDateOrWeek(name));
  const columns = all.filter((one) => !days.includes(one) && one.kind !== 'nothing');
  const dates = dateColumns(columns, sample);
  const weeks = named(columns, words.WEEK).filter(isWeek);
  const others = columns.filter((one) => one.kind !== 'dates' && one.kind !== 'months' && !weeks.includes(one));
  const place = placeColumn(others);
  const [population] = named(others.filter(isNumeric), words.POPULATION);
  const totalPlace = place && varies(place) && place.texts.filter((text) => words.TOTAL.test(text));
  const places = { place: place && [place.name], totalPlace, population: population?.name };
  if (days.length > 1) return { options: { wide: true, ...places }, questions: [] };

  const hasDays = dates.some((one) => varies(one) && !weeks.includes(one) && !words.PUBLISHED.test(one.words));
  const byWeek = hasDays ? undefined : weekOptions(weeks, columns);
  if (!byWeek && dates.length === 0) return undefined;
  const when = byWeek ?? { date: dates[0].name };
  const time = byWeek ? [...weeks, ...named(others, words.YEAR)] : [dates[0]];
  const numbers = others.filter((one) => isNumeric(one) && one !== population && one !== place);
  const measures = numbers.filter((one) => isMeasure(one, place, sample));
  const isTable =
    distinctIn(sample, [...time, place]) === sample.length &&
    sample.length >= 0.9 * distinctIn(sample, time) * distinctIn(sample, [place]);
  const hasIds = named(others, /\b(u?id|case|no)\b/).some((one) => distinctIn(sample, [one]) === sample.length);
  if (!isTable && !numbers.some((one) => hasMeasureName(one) && !isYesOrNo(one)) && (measures.length === 0 || hasIds)) {
    const { options, questions } = byWeek ? { options: byWeek, questions: [] } : lineListDates(dates);
    return { options: { ...options, ...places, count: true }, questions };
  }

  const mayBeWide = !place && isTable && measures.length > 1;
  // A small place may never have more than one case.
  const isQuiet = (one: Column): boolean => (!varies(one) || isYesOrNo(one)) && isNamedLikePlace(one);
  const series = numbers.filter((one) => measures.includes(one) || isQuiet(one));
  if (mayBeWide && arePlaces(series)) {
    const value = series.length < all.length - time.length ? namesOf(series) : undefined;
    const totals = namesOf(series).filter((name) => words.TOTAL.test(name));
    return { options: { ...when, wide: true, value, totalPlace: totals }, questions: [] };
  }
  const plain = measures.filter((one) => ![words.LEVEL, words.CUMULATIVE, /\d/].some((some) => some.test(one.words)));
  const best = firstNonEmpty(...words.MAIN_VALUES.map((pattern) => named(plain, pattern)), measures);
  const value = best.length === 1 ? best[0].name : undefined;
  const options = { ...when, ...places, value, where: kindConditions(others) };
  if (value) return { options, questions: [] };
  const candidates = namesOf(firstNonEmpty([...new Set([...best, ...measures])], numbers.filter(varies)));
  const hint = mayBeWide ? 'If several are places, add --wide, and a --value for each' : undefined;
  return { options, questions: [{ option: 'value', candidates, hint }] };
}

/** A column such as `unit` may say what all the values are. As a condition, it is seen by the tests of the values. */
function kindConditions(columns: Columns): string[] {
  const tellsKind = (text: string): boolean =>
    [words.LEVEL, words.CUMULATIVE].some((one) => one.test(words.wordsOf(text)));
  return named(columns, words.METRIC)
    .filter(({ texts }) => texts.length === 1 && tellsKind(texts[0]))
    .map(({ name, texts }) => `${name}=${texts[0]}`);
}

/** The columns of dates, the likeliest first: the end of a period, and what happened before its report. */
function dateColumns(columns: Columns, sample: Sample): Columns {
  const dates = columns.filter(({ kind }) => kind === 'dates');
  const follows = (one: Column, other: Column): boolean => {
    const lags = sample
      .slice(0, 1000)
      .map((cells) => roughDay(cells[one.index] ?? '') - roughDay(cells[other.index] ?? ''))
      .filter((lag) => !Number.isNaN(lag));
    return lags.some((lag) => lag > 0) && lags.filter((lag) => lag < -7).length <= 0.05 * lags.length;
  };
  // The start of a period goes with one end, but a date goes with many days of publication.
  const isPublication = (one: Column): boolean =>
    words.PUBLISHED.test(one.words) ||
    dates.some((other) => follows(one, other) && distinctIn(sample, [one, other]) > 1.2 * distinctIn(sample, [other]));
  const ranks = new Map(dates.map((one) => [one, isPublication(one) ? 2 : +!/^date$|\bend(ing)?\b/.test(one.words)]));
  // A column with a single date says when the file was made.
  return firstNonEmpty(dates.filter(varies), dates).toSorted((a, b) => Number(ranks.get(a)) - Number(ranks.get(b)));
}

/** Of a line list's dates, only the names tell which is meant. */
function lineListDates(dates: Columns): Guess {
  const report = dates.length > 1 ? named(dates, words.REPORTED)[0] : undefined;
  const events = dates.filter((one) => one !== report);
  const candidates = namesOf(firstNonEmpty(named(events, /onset/), events));
  if (candidates.length > 1)
    return { options: { date: undefined }, questions: [{ option: 'date', candidates: namesOf(dates) }] };
  return { options: { date: candidates[0], reportDate: report?.name }, questions: [] };
}

function weekOptions(weeks: Columns, columns: Columns): OptionValues | undefined {
  const [year] = named(columns.filter(isYear), words.YEAR);
  const withYear = weeks.find(({ texts }) => mostly(texts, (text) => readWeek(text)?.year !== undefined));
  const week = withYear ?? (year && weeks[0]);
  if (!week) return undefined;
  // Files of the United States' CDC number their weeks its way. FluView's do not say so, but have a "region type".
  const calendar = named(columns, /mmwr|epi ?week|^region type$/).length > 0 ? 'mmwr' : undefined;
  if (mostly(week.texts, couldBeDateOrWeek)) return { date: week.name, calendar };
  return { week: week.name, year: withYear ? undefined : year?.name, calendar };
}

/** Names are preferred to codes, and a column that varies to one that does not. */
function placeColumn(columns: Columns): Column | undefined {
  const labels = columns.filter((one) => !words.METRIC.test(one.words) && one.kind !== 'decimals');
  const names = labels.filter((one) => one.kind === 'text' && !words.CODE.test(one.words));
  // A column of provinces may be empty for most countries. It is added later if rows differ in it.
  const places = named(names, words.PLACE).toSorted((a, b) => +a.texts.includes('') - +b.texts.includes(''));
  return firstNonEmpty(
    named(
      places.filter((one) => varies(one) && !one.texts.includes('')),
      /name/,
    ),
    places.filter(varies),
    named(labels.filter(varies), words.PLACE).filter((one) => !hasMeasureName(one)),
    places,
    names.filter(({ texts }) => names.length === 1 && texts.length === 1),
  )[0];
}

const isNamedLikePlace = (one: Column): boolean =>
  words.TOTAL.test(one.name) ||
  (/^\p{Lu}/u.test(one.name) && !hasMeasureName(one) && !words.NO_MEASURE.test(one.words));

/** Places have capitals, and none is named like a measure. A few abbreviations could be either. */
function arePlaces(columns: Columns): boolean {
  return columns.every(isNamedLikePlace) && (columns.length > 3 || columns.every(({ name }) => /^.\p{Ll}/u.test(name)));
}

/** A status such as RKI's NeuerFall, or whether a patient died. */
const isYesOrNo = (one: Column): boolean =>
  one.texts.every((text) => /^(-?[19]|0|)$/.test(text)) && !/anzahl|cases|count|value|deaths/.test(one.words);

/** Not a constant, a code, a status, a year, a fact about the place, or a row's number. */
function isMeasure(one: Column, place: Column | undefined, sample: Sample): boolean {
  const isCode = words.CODE.test(one.words) || one.texts.some((text) => /^0\d+$/.test(text));
  if (!varies(one) || isCode || isYesOrNo(one) || (isYear(one) && words.YEAR.test(one.words))) return false;
  if (hasMeasureName(one)) return true;
  const places = distinctIn(sample, [place]);
  const isOfPlace = sample.length > 2 * places && distinctIn(sample, [place, one]) === places;
  const isSerial = sample.every((cells, row) => Number(cells[one.index]) === Number(sample[0][one.index]) + row);
  return !(words.NO_MEASURE.test(one.words) || isYear(one) || isOfPlace || isSerial);
}
