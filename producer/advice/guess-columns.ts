import { groupBy } from '../../core/collections.js';
import type { OptionValues } from '../../core/remedy.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { readWeek } from '../scanning/weeks.js';
import { type Column, mostly, roughDay } from './columns.js';
import * as words from './vocabulary.js';

type Sample = ReadonlyArray<readonly string[]>;

/** Which columns hold the dates, places and values. All else is left to the findings of a trial. */
export interface Guess {
  readonly options: OptionValues;
  /** The options for which the evidence singles no column out, each with its candidates. */
  readonly open: ReadonlyArray<readonly [key: string, candidates: readonly string[]]>;
}

const varies = ({ texts }: Column): boolean => texts.filter(Boolean).length > 1;
const isNumeric = ({ kind }: Column): boolean => kind === 'whole numbers' || kind === 'decimals';
const isYear = ({ texts }: Column): boolean => mostly(texts, (text) => /^(19|20)\d\d$/.test(text));
const named = (columns: readonly Column[], pattern: RegExp): Column[] =>
  columns.filter((one) => pattern.test(one.words));
/** The first of the lists that is not empty. */
const firstOf = (...lists: ReadonlyArray<readonly Column[]>): readonly Column[] =>
  lists.find(({ length }) => length > 0) ?? [];

function distinctIn(sample: Sample, ...columns: ReadonlyArray<Column | undefined>): number {
  return groupBy(sample, (cells) => columns.map((one) => cells[one?.index ?? -1]).join('\0')).size;
}

/** Undefined if the file has no days or weeks. */
export function guessColumns(all: readonly Column[], sample: Sample): Guess | undefined {
  const days = all.filter(({ name }) => couldBeDateOrWeek(name));
  const columns = all.filter((one) => !days.includes(one) && one.kind !== 'nothing');
  const dates = dateColumns(columns, sample);
  const weeks = named(columns, words.WEEK).filter(({ texts }) => mostly(texts, (text) => readWeek(text) !== undefined));
  const numbered =
    days.length > 1 || dates.some((one) => varies(one) && !weeks.includes(one))
      ? undefined
      : weekOptions(weeks, columns);
  if (days.length < 2 && !numbered && dates.length === 0) return undefined;

  const others = columns.filter((one) => one.kind !== 'dates' && one.kind !== 'months' && !weeks.includes(one));
  const place = placeColumn(others);
  const population = named(others.filter(isNumeric), words.POPULATION)[0];
  const totalPlace = place?.texts.find((text) => words.TOTAL_TEXT.test(text) && !text.includes(' ') && varies(place));
  const keys = { place: place && [place.name], totalPlace: totalPlace && [totalPlace], population: population?.name };
  if (days.length > 1) return { options: { wide: true, ...keys }, open: [] };

  const time = dates[0] ?? weeks[0];
  const numbers = others.filter((one) => isNumeric(one) && one !== population && one !== place);
  const measures = numbers.filter((one) => isMeasure(one, place, sample));
  const values = likeliestValues(measures);
  const hasIds = others.some(
    (one) => /\b(u?id|case|no)\b/.test(one.words) && distinctIn(sample, one) === sample.length,
  );
  const isTable =
    distinctIn(sample, time, place) === sample.length &&
    sample.length >= 0.9 * distinctIn(sample, time) * distinctIn(sample, place);
  const isNamed = words.MEASURES.some(
    (pattern) =>
      named(
        numbers.filter((one) => !words.CODE.test(one.words)),
        pattern,
      ).length > 0,
  );
  const isLineList = !isNamed && !isTable && (measures.length === 0 || hasIds);
  const report = isLineList ? named(dates, words.REPORT).find((one) => dates.length > 1 && one) : undefined;
  // Of a line list's dates, only the names tell which is meant. In a table, a later one is found to be the version.
  const candidates = numbered
    ? []
    : isLineList
      ? firstOf(
          named(dates, /onset/),
          dates.filter((one) => one !== report),
        )
      : dates.slice(0, 1);
  const isWide =
    !place &&
    measures.length > 1 &&
    measures.every(
      (one) => /^\p{Lu}\p{Ll}/u.test(one.name) && (!isMeasureName(one) || words.TOTAL_TEXT.test(one.name)),
    );
  const chosen = { date: candidates, value: isLineList || isWide ? undefined : firstOf(values, numbers) };
  const options: Record<string, OptionValues[string]> = {
    date: undefined,
    ...numbered,
    reportDate: report?.name,
    ...keys,
    count: isLineList,
  };
  if (isWide)
    Object.assign(options, {
      wide: true,
      value: measures.length < columns.length - 1 ? measures.map(({ name }) => name) : undefined,
      totalPlace: measures.map(({ name }) => name).filter((name) => words.TOTAL_TEXT.test(name)),
    });
  const open: Array<Guess['open'][number]> = [];
  for (const [key, some] of Object.entries(chosen)) {
    if (!some || (key === 'date' && numbered)) continue;
    if (some.length === 1 && (key === 'date' || values.length === 1)) options[key] = some[0].name;
    else open.push([key, some.map(({ name }) => name)]);
  }
  return { options, open };
}

/** The columns of dates that vary, the likeliest first: the end of a period, and what happened before its report. */
function dateColumns(columns: readonly Column[], sample: Sample): readonly Column[] {
  const dates = columns.filter(({ kind }) => kind === 'dates');
  const some = sample.slice(0, 1000);
  const precedes = (one: Column, other: Column): boolean => {
    const leads = some
      .map((cells) => roughDay(cells[other.index] ?? '') - roughDay(cells[one.index] ?? ''))
      .filter((lead) => !Number.isNaN(lead));
    return leads.some((lead) => lead > 0) && leads.filter((lead) => lead < -7).length <= 0.05 * leads.length;
  };
  // The start of a period goes with one end, but a date with many versions.
  const isVersion = (one: Column): boolean =>
    dates.some((other) => precedes(other, one) && distinctIn(sample, one, other) > 1.2 * distinctIn(sample, other));
  const scoreOf = (one: Column): number =>
    (isVersion(one) || /as of|issue|updat|release|publi/.test(one.words) ? 4 : 0) +
    (/^date$|\bend(ing)?\b/.test(one.words) ? 0 : 1);
  // A column with a single date says when the file was made.
  return firstOf(dates.filter(varies), dates)
    .map((one) => [one, scoreOf(one)] as const)
    .sort(([, one], [, other]) => one - other)
    .map(([one]) => one);
}

function weekOptions(weeks: readonly Column[], columns: readonly Column[]): OptionValues | undefined {
  const [year] = named(columns.filter(isYear), words.YEAR);
  const withYear = weeks.find(({ texts }) => mostly(texts, (text) => readWeek(text)?.year !== undefined));
  const week = withYear ?? (year && weeks[0]);
  if (!week) return undefined;
  // Files of the United States' CDC number their weeks its way, and FluView's do not say so.
  const calendar = named(columns, /mmwr|epi ?week|^region type$/).length > 0 ? 'mmwr' : undefined;
  if (mostly(week.texts, couldBeDateOrWeek)) return { date: week.name, calendar };
  return { week: week.name, year: withYear ? undefined : year?.name, calendar };
}

/** Names are preferred to codes, and a column that varies to one that does not. */
function placeColumn(columns: readonly Column[]): Column | undefined {
  const labels = columns.filter((one) => !words.METRIC.test(one.words) && one.kind !== 'decimals');
  const names = labels.filter((one) => one.kind === 'text' && !words.CODE.test(one.words));
  const places = named(names, words.PLACE);
  const only = names.length === 1 && !varies(names[0]) ? names : [];
  return firstOf(
    named(places.filter(varies), /name/),
    places.filter(varies),
    named(labels.filter(varies), words.PLACE).filter((one) => !isMeasureName(one)),
    places,
    only,
  )[0];
}

const isMeasureName = (one: Column): boolean =>
  [...words.MEASURES, words.RATE].some((pattern) => pattern.test(one.words));

/** Not a constant, a year, a code, a row's number, or a flag such as RKI's NeuerFall. */
function isMeasure(one: Column, place: Column | undefined, sample: Sample): boolean {
  const isCode = words.CODE.test(one.words) || one.texts.some((text) => /^0\d+$/.test(text));
  const isOfPlace =
    place &&
    sample.length > 2 * distinctIn(sample, place) &&
    distinctIn(sample, place, one) === distinctIn(sample, place);
  const isFlag = one.texts.every((text) => /^(-?[19]|0|)$/.test(text)) && !/anzahl|cases|count/.test(one.words);
  const isSerial = sample.every((cells, row) => Number(cells[one.index]) === Number(sample[0][one.index]) + row);
  if (!varies(one) || isCode || isFlag || words.NO_MEASURE.test(one.words)) return false;
  return isMeasureName(one) || !(isYear(one) || isOfPlace || isSerial);
}

/** Cases are preferred to other measures, and plain counts to what is derived from them. */
function likeliestValues(measures: readonly Column[]): readonly Column[] {
  const plain = measures.filter(
    (one) => ![words.RATE, words.CUMULATIVE, /\d|smooth|average|\bavg|mean/].some((pattern) => pattern.test(one.words)),
  );
  const [best] = words.MEASURES.map((pattern) => named(plain, pattern)).filter(({ length }) => length > 0);
  return best?.length === 1 ? best : firstOf(best ?? [], []).concat(measures.filter((one) => !best?.includes(one)));
}
