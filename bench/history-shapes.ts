// Generated histories with the shapes of real ones.
import { csvText } from '../cli/demo/curves.js';
import { seededRandom } from '../cli/demo/random.js';
import { dateOf, dayOf } from '../core/calendar.js';
import { REGIONS } from '../producer/layouts/italian-regions.js';

export interface HistoryShape {
  readonly description: string;
  readonly flags: readonly string[];
  editions(): Iterable<string>;
}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const DATES = range(2000).map((index) => dateOf(dayOf('2020-02-24') + index));
const OWN_FLAGS = '--source own --date date --place place --value cases'.split(' ');

const wave = (place: number, day: number): number =>
  Math.round(
    40 * (place + 2) * (1.1 + Math.sin(day / 60 + place / 9)) * (day % 7 > 4 ? 0.3 : 1) +
      ((day * 31 + place * 17) % 23),
  );

/** The last values are too low, and about `revised` older ones change in each edition. */
function* lateReports(
  editions: number,
  places: number,
  steps: number,
  stepDays: number,
  revised: number,
): Generator<string> {
  const random = seededRandom(editions);
  const values = range(steps).map((step) => range(places).map((place) => wave(place, step * stepDays)));
  for (let last = steps - editions; last < steps; last++) {
    for (let count = 0; count < revised; count++)
      values[Math.floor(last * (1 - random() ** 3))][Math.floor(places * random())]++;
    const rows = values
      .slice(0, last + 1)
      .flatMap((ofStep, step) =>
        ofStep.map((value, place) => [
          DATES[step * stepDays],
          `Place ${place}`,
          1e6,
          Math.round(value * (1 - 0.5 ** (last - step + 1))),
        ]),
      );
    yield csvText([['date', 'place', 'population', 'cases'], ...rows]);
  }
}

export const NARROW: HistoryShape = {
  description: '203 editions of 7 places and 1,500 days',
  flags: OWN_FLAGS,
  editions: () => lateReports(203, 7, 1500, 1, 150),
};

export const WEEKLY: HistoryShape = {
  description: '118 editions of 53 places and 230 weeks',
  flags: OWN_FLAGS,
  editions: () => lateReports(118, 53, 230, 7, 300),
};

export const REGIONS_WITH_NOTES: HistoryShape = {
  description: "40 editions of Italy's regions: 1,000 days, 30 columns, quoted notes",
  flags: [],
  *editions() {
    const needed =
      'data stato denominazione_regione terapia_intensiva totale_positivi nuovi_positivi deceduti tamponi'.split(' ');
    const header = [...needed, ...range(21).map((index) => `altro_${index}`), 'note'];
    const days = range(1000).map((day) =>
      Object.values(REGIONS)
        .map((region, place) => {
          const counts = [
            9,
            wave(place, day) * 9,
            wave(place, day),
            day * place,
            day * 9000,
            ...range(21).map((column) => day * column),
          ];
          const note =
            (day + place) % 12 === 0 ? '"Il dato, detto ""provvisorio"", include casi dei giorni precedenti"' : '';
          return `${DATES[day]}T17:00:00,ITA,${region},${counts},${note}\n`;
        })
        .join(''),
    );
    for (let last = 961; last <= 1000; last++) yield `${header}\n${days.slice(0, last).join('')}`;
  },
};

export const VACCINE_SUMMARY: HistoryShape = {
  description: '2,147 editions of a vaccine summary: up to 18,000 rows, some 400 revised each time',
  flags: [],
  *editions() {
    const [editions, days] = [2147, 930];
    const random = seededRandom(editions);
    const codes = Object.keys(REGIONS);
    // Late in the campaign, regions skip days, and each gap is a data issue whose line keeps moving.
    const doses = codes.map((_, place) =>
      range(days).map((day) => (day > 760 && random() < 0.4 ? undefined : 10 * wave(place, day))),
    );
    for (let edition = 0; edition < editions; edition++) {
      const last = 20 + Math.floor(((days - 21) * edition) / (editions - 1));
      for (const own of doses.filter(() => random() < 0.4)) {
        for (let day = Math.max(0, last - Math.floor(260 * random())); day <= last; day++) {
          const value = own[day];
          if (value !== undefined && random() < 0.4) own[day] = value + 1 + Math.floor(5 * random());
        }
      }
      let text = 'data,area,totale\n';
      for (const [place, own] of doses.entries()) {
        for (let day = 0; day <= last; day++)
          if (own[day] !== undefined) text += `${DATES[day]},${codes[place]},${own[day]}\n`;
      }
      yield text;
    }
  },
};
