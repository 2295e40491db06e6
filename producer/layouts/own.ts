import { SERIES_MEASURE } from '../../core/edition.js';
import { addsRows, type FileSettings, hasDateColumn, isOwnSource } from '../options/reading-options.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { type Header, spellingsOf } from '../scanning/header.js';
import { looksNumeric } from '../scanning/numbers.js';
import type { Layout, Plan } from './layout.js';

/** As in `1 Okt 2021`, but not in `7-day mean`. */
const TWO_NUMBERS = /^\d+\D+\d/;

/** The layout that the options describe, if they describe one. */
export function ownLayout(options: FileSettings): Layout | undefined {
  const { source, date, week, year, place = [], value = [], continent, where = [], wide, count } = options;
  const isDated = hasDateColumn(options);
  if (source === undefined || !isOwnSource(options)) return undefined;
  const population = options.populationFile === undefined ? options.population : undefined;
  const version = options.editionColumn ?? options.reportDate;
  const columns = [
    date,
    week,
    year,
    version,
    ...place,
    ...value,
    continent,
    population,
    ...where.map(({ column }) => column),
  ]
    .filter((name) => name !== undefined)
    .map(spellingsOf);

  const plan = (header: Header): Plan => {
    const at = (name: string): number => header.column(spellingsOf(name));
    const atIfNamed = (name: string | undefined): number | undefined => (name === undefined ? undefined : at(name));
    const named = columns.map((spellings) => header.column(spellings));
    const others = [...header.names.keys()].filter((column) => !named.includes(column));
    const keys = {
      place: place.length > 0 || (wide && isDated) ? { columns: place.map(at) } : source,
      continent: atIfNamed(continent),
      population: atIfNamed(population),
      version: atIfNamed(version),
    };
    if (!isDated) return { kind: 'column-per-day', ...keys, valueColumns: dayColumnsAmong(others, header) };
    const dated = { ...keys, date: atIfNamed(date), week: atIfNamed(week), yearOfWeek: atIfNamed(year) };
    if (wide) {
      const valueColumns = value.length > 0 ? value.map(at) : others.filter((column) => header.names[column] !== '');
      return { kind: 'column-per-place', ...dated, valueColumns };
    }
    const measures = value.map((name) => ({ name: SERIES_MEASURE, column: at(name) }));
    return { kind: 'long', ...dated, measures, isLineList: count };
  };

  const fillsZeros = options.fillZeros || count;
  return {
    source,
    columns,
    accepts(header) {
      const planned = plan(header);
      if (planned.kind === 'long') return true;
      // With no column to know it by, a row that starts with a date must not pass for a header of days.
      const isDataRow =
        columns.length === 0 && header.names.some((name) => looksNumeric(name) && !couldBeDateOrWeek(name));
      return planned.valueColumns.length > 0 && !isDataRow;
    },
    isOwn: true,
    dateOrder: isDated ? undefined : 'mdy',
    // Where zeros are filled in, a gap is a line without a value, which is an issue already.
    rules: {
      cumulative: options.cumulative,
      sums: addsRows(options),
      fillsZeros,
      sparse: fillsZeros,
      hasDatedPopulations: population !== undefined && isDated && !addsRows(options),
    },
    plan,
  };
}

/** A garbled date among or after the sound ones counts too, so that it gets reported. */
function dayColumnsAmong(columns: readonly number[], { names }: Header): number[] {
  const isDay = names.map(couldBeDateOrWeek);
  const first = isDay.indexOf(true);
  const isGarbled = (column: number): boolean =>
    (isDay[column - 1] && isDay[column + 1] && /^(\d|$)/.test(names[column])) ||
    (first >= 0 && column > first && TWO_NUMBERS.test(names[column]));
  return columns.filter((column) => isDay[column] || isGarbled(column));
}
