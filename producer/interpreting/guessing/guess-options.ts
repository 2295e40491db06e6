import { groupBy } from '../../../core/collections.js';
import { SOURCE } from '../../../core/edition.js';
import { couldBeDateOrWeek, readDate } from '../../scanning/dates.js';
import { recordsOf, type Table } from '../survey-file.js';
import { looksLikeTotal } from '../telling-columns.js';
import {
  bestNamed,
  type ColumnProfile,
  cellsUnder,
  type Guess,
  OWN_MARK,
  type PartialGuess,
  profilesOf,
  roughNumber,
  type Sample,
} from './column-profile.js';
import { CODE_NAME, guessPlaces, PLACE_NAME } from './guess-places.js';
import { guessTime, holdsDates } from './guess-time.js';

const SAMPLE_CELLS = 300_000;

const OTHER_NUMBER = /\b(lat|latitude|long?|longitude|year|month|day|week|age)$/;
const POPULATION = /^pop(ulation|ulation \d+| ?data.*| ?\d+)?$|bev(ö|oe)lkerung|einwohner|inhabitants/;
const RATE = /rate|inciden|inzidenz|percent|pct|%|\bper\b|level/;
/** The likeliest first. */
const MEASURES = [
  /^(new|daily) ?(cases|confirmed)$|f(ä|ae)lle neu|^anzahl ?f(a|ä|ae)ll/,
  /cas(es|i|os)\b|confirmed|f(a|ä|ae)ll|positiv|\bili/,
  /value|count|number|anzahl|total|death|admis/,
  RATE,
];

/** The likeliest options for a file of no known layout, from its header and first rows. Undefined if it has no dates. */
export function guessOptions(table: Table): Guess | undefined {
  const sample = sampleOf(table);
  const { names } = table.header;
  const days = [...names.keys()].filter((column) => couldBeDateOrWeek(names[column]));
  const columns = profilesOf(
    names.map((name, column) => (days.includes(column) ? '' : name)),
    sample,
  );
  const time = days.length > 1 ? { options: {}, columns: [] } : guessTime(columns, sample);
  if (!time) return undefined;

  const others = columns.filter((one) => !time.columns.includes(one) && !holdsDates(one) && one.texts.length > 0);
  const numbers = others.filter(
    ({ isNumeric, words }) => isNumeric && ![CODE_NAME, OTHER_NUMBER, PLACE_NAME].some((name) => name.test(words)),
  );
  const labels = others.filter((one) => !numbers.includes(one));
  const population = bestNamed(numbers, POPULATION);
  const measures = numbers.filter((one) => one !== population);
  const options =
    days.length > 1 ? guessColumnPerDay(days, labels, sample) : guessDatedRows(time, measures, labels, sample);
  return { source: sourceNameOf(table.input.name), ...time.options, ...options, population: population?.name };
}

function guessColumnPerDay(days: readonly number[], labels: readonly ColumnProfile[], sample: Sample): Guess {
  const { options, kept } = guessPlaces(labels, [], sample, 'counts');
  const series = kept.map((cells) => days.map((column) => cells[column]));
  return { wide: true, ...options, cumulative: keepRising(series), missing: marksAmong(series.flat()) };
}

function guessDatedRows(
  time: PartialGuess,
  measures: readonly ColumnProfile[],
  labels: readonly ColumnProfile[],
  sample: Sample,
): Guess {
  const amounts = measures.filter((one) => !isStatusFlag(one));
  const named = bestNamed(amounts, ...MEASURES) ?? bestNamed(measures, ...MEASURES);
  const cases = guessPlaces(labels, time.columns, sample, 'line list');
  if (measures.length === 0 || (!named && listsCases(labels, [time.columns, cases.columns], sample)))
    return { count: true, ...cases.options };

  const value = named ?? amounts[0] ?? measures[0];
  const level = RATE.test(value.words);
  const places = guessPlaces(labels, time.columns, sample, level ? 'levels' : 'counts');
  const byPlace = groupBy(inDateOrder(places.kept, time.columns[0]), (cells) => cellsUnder(places.columns, cells));
  const cumulative =
    !level && keepRising([...byPlace.values()].map((rows) => rows.map((cells) => cells[value.column])));
  const total = measures.find(({ words }) => looksLikeTotal(words) && !words.includes(' '));
  const parts = measures.filter((one) => one !== total);
  const wide = labels.length === 0 && parts.length > 1 && !bestNamed(parts, ...MEASURES);
  const missing = marksAmong((wide ? measures : [value]).flatMap(({ texts }) => texts));
  const values = wide ? { totalPlace: total?.name } : { value: value.name };
  return { wide, ...places.options, ...values, level, cumulative, missing };
}

/** Such as RKI's NeuerFall, which says whether a row is new, old or withdrawn. Its AnzahlFall may be as small. */
function isStatusFlag({ words, texts }: ColumnProfile): boolean {
  return !words.includes('anzahl') && texts.every((text) => /^(-?1|0)$/.test(text));
}

/** Whether each record has an id of its own, unless those only number a table with one row for every date and place. */
function listsCases(
  labels: readonly ColumnProfile[],
  [dates, places]: ReadonlyArray<readonly ColumnProfile[]>,
  sample: Sample,
): boolean {
  const distinct = (columns: readonly ColumnProfile[]): number =>
    new Set(sample.map((cells) => cellsUnder(columns, cells))).size;
  if (!labels.some(({ words, texts }) => /\bu?id\b/.test(words) && texts.length === sample.length)) return false;
  return distinct([...dates, ...places]) < sample.length || sample.length < 0.9 * distinct(dates) * distinct(places);
}

function marksAmong(texts: readonly string[]): string[] {
  return [...new Set(texts.filter((text) => OWN_MARK.test(text)))];
}

function sampleOf(table: Table): Sample {
  const sample: string[][] = [];
  for (const cells of recordsOf(table)) {
    if (cells.count >= table.header.namedWidth && !cells.areEmptyFrom(0)) sample.push(cells.texts());
    if (sample.length * table.header.names.length >= SAMPLE_CELLS) break;
  }
  return sample;
}

/** As far as the dates can be read without deciding between day first and month first. */
function inDateOrder(sample: Sample, { column, texts }: ColumnProfile): Sample {
  const days = new Map(texts.map((text) => [text, Number(readDate(text))]));
  return sample.toSorted((one, other) => Number(days.get(one[column])) - Number(days.get(other[column])) || 0);
}

function keepRising(series: Sample): boolean {
  const changes = series.flatMap((texts) => {
    const numbers = texts.map(roughNumber).filter(Number.isFinite);
    return numbers.slice(1).map((number, index) => number - numbers[index]);
  });
  const rises = changes.filter((change) => change > 0).length;
  return rises >= 12 && changes.filter((change) => change < 0).length * 10 <= rises;
}

function sourceNameOf(fileName: string): string {
  const name = (
    fileName
      .replace(/\..*/, '')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  )
    .slice(0, 3)
    .join('-');
  return name === '' || Object.values<string>(SOURCE).includes(name) ? 'mine' : name;
}
