import { dayOf } from '../../core/calendar.js';
import { SOURCE } from '../../core/edition.js';
import type { Cells } from '../scanning/cells.js';
import { couldBeDate } from '../scanning/dates.js';
import type { Header } from '../scanning/header.js';
import type { Layout } from './layout.js';

const PROVINCE = ['Province/State'];
const COUNTRY = ['Country/Region'];

/** A column that is meant as a day counts even if its name is garbled or missing, so that it gets reported. */
function dayColumnsOf({ names }: Header): number[] {
  const isDay = names.map((name) => /^\d|\d[-/.]\d/.test(name) || couldBeDate(name));
  const isAmongDays = (column: number): boolean => isDay[column - 1] && isDay[column + 1];
  return names.flatMap((name, column) => (isDay[column] || (name === '' && isAmongDays(column)) ? [column] : []));
}

function degrees(cells: Cells, column: number | undefined): number {
  const text = column === undefined ? '' : cells.text(column).normalize('NFKC');
  const signed = text.replace(/^−|^\((?=.*\)$)/, '-').replace(/^(.*)-$/, '-$1');
  return Number.parseFloat(signed.replace(',', '.'));
}

export const jhu: Layout = {
  source: SOURCE.jhu,
  columns: [PROVINCE, COUNTRY],
  // The file of US counties has the same two columns, but many rows to a state.
  accepts: (header) => dayColumnsOf(header).length > 0 && header.find(['Admin2']) === undefined,
  sourceOf(fileName) {
    if (/deaths/i.test(fileName)) return SOURCE.jhuDeaths;
    if (/recovered/i.test(fileName)) return SOURCE.jhuRecovered;
    return /confirmed/i.test(fileName) ? SOURCE.jhu : undefined;
  },
  dateOrder: 'mdy',
  rules: { cumulative: true, countedSince: dayOf('2020-01-22') },
  async plan(header) {
    // The borders take longer to load than a small file takes to replay.
    const { continentAt } = await import('./continent-at.js');
    const [province, country] = [header.column(PROVINCE), header.column(COUNTRY)];
    const [latitude, longitude] = [header.find(['Lat', 'Latitude']), header.find(['Long', 'Longitude', 'Lon'])];
    return {
      kind: 'column-per-day',
      valueColumns: dayColumnsOf(header),
      place: { columns: [province, country] },
      continentOf: (cells) => continentAt(degrees(cells, latitude), degrees(cells, longitude)),
    };
  },
};
