// The series tables, computed the plain way from their definitions. It shares no code with the product.
import { linearRegression, mean, sampleStandardDeviation, sum } from 'simple-statistics';

const iso = (day) => new Date(day * 864e5).toISOString().slice(0, 10);
const unique = (items) => [...new Set(items)];
const slopeOf = (rows) => linearRegression(rows.map(({ day, value }) => [day - rows[0].day, value])).m;
const steepestFirst = (a, b) =>
  Number(b.slope.toFixed(9)) - Number(a.slope.toFixed(9)) || Buffer.compare(Buffer.from(a.place), Buffer.from(b.place));

/** One row for each place and day: the sum of those given, or else the last. */
function merged(lines, adds) {
  const rows = new Map();
  for (const line of lines) {
    const key = `${line.place} ${line.day}`;
    rows.set(key, { ...line, value: line.value + (adds ? (rows.get(key)?.value ?? 0) : 0) });
  }
  return [...rows.values()];
}

function rises(rows) {
  return rows.flatMap((row) => {
    const earlier = rows.filter(({ place, day }) => place === row.place && day < row.day).sort((a, b) => a.day - b.day);
    if (earlier.length === 0) return [];
    const [before, highest] = [earlier.at(-1).value, Math.max(...earlier.slice(-7).map(({ value }) => value))];
    const base = Math.abs(row.value - highest) < Math.abs(row.value - before) ? highest : before;
    return { ...row, value: Math.max(0, row.value - base) };
  });
}

function withZeros(rows, step) {
  const days = rows.map(({ day }) => day);
  const first = Math.min(...days);
  return unique(rows.map(({ place }) => place)).flatMap((place) => {
    const own = rows.filter((row) => row.place === place);
    return Array.from({ length: (Math.max(...days) - first) / step + 1 }, (_, index) => {
      const day = first + index * step;
      return own.find((row) => row.day === day) ?? { ...own[0], day, value: 0 };
    });
  });
}

/** The rows that a file's lines stand for, under the library's options. */
export function batchRows(lines, { cadence, sum: adds, cumulative, fillZeros }) {
  const rows = merged(lines, adds);
  if (cumulative) return rises(rows);
  return fillZeros ? withZeros(rows, cadence === 'weekly' ? 7 : 1) : rows;
}

function movingAverages(rows, { cadence, level }) {
  return rows.map(({ place, day, value }) => {
    const own = rows.filter((row) => row.place === place);
    const first = Math.min(...own.map((row) => row.day));
    const values = (end) => own.filter((row) => row.day <= end && row.day > end - 7).map((row) => row.value);
    const divisor = (end) => {
      if (level) return values(end).length;
      return cadence === 'weekly' ? 7 : Math.min(7, end - first + 1);
    };
    const [now, before] = [sum(values(day)) * divisor(day - 1), sum(values(day - 1)) * divisor(day)];
    const increase_pct = before > 0 ? (100 * (now - before)) / before : null;
    return { place, date: iso(day), value, average: sum(values(day)) / divisor(day), increase_pct };
  });
}

function topIncreases(averages) {
  const defined = averages.filter((row) => row.increase_pct !== null);
  return defined
    .map(({ place, date, increase_pct }) => {
      const higher = defined.filter((other) => other.date === date && other.increase_pct > increase_pct);
      return { place, date, increase_pct, rank: higher.length + 1 };
    })
    .filter(({ rank }) => rank <= 10);
}

function monthlyTrends(rows, lastDay) {
  return unique(rows.map(({ day }) => iso(day).slice(0, 7))).flatMap((month) =>
    unique(rows.map((row) => row.place)).flatMap((place) => {
      const own = rows.filter((row) => row.place === place && iso(row.day).startsWith(month));
      const closed = iso(lastDay + 1).slice(0, 7) > month ? 1 : 0;
      return own.length < 2 ? [] : [{ month, place, slope: slopeOf(own), days: own.length, closed }];
    }),
  );
}

function continentWeeks(rows, lastDay) {
  const leaders = unique(rows.map((row) => row.place))
    .map((place) => ({ place, own: rows.filter((row) => row.place === place) }))
    .filter(({ own }) => own.length > 1)
    .map(({ place, own }) => ({ place, own, slope: slopeOf(own) }))
    .sort(steepestFirst)
    .slice(0, 100);
  const counted = leaders.flatMap(({ own }) => own);
  const mondayOf = (day) => day - ((new Date(day * 864e5).getUTCDay() + 6) % 7);
  return unique(counted.map(({ day, continent }) => `${mondayOf(day)} ${continent}`)).map((key) => {
    const [monday, continent] = [Number(key.split(' ')[0]), key.split(' ')[1]];
    const own = counted.filter((row) => row.continent === continent && mondayOf(row.day) === monday);
    const sums = unique(own.map((row) => row.day)).map((day) =>
      sum(own.filter((row) => row.day === day).map((row) => row.value)),
    );
    return {
      week: iso(monday),
      continent,
      mean: mean(sums),
      stddev: sums.length > 1 ? sampleStandardDeviation(sums) : null,
      min: Math.min(...sums),
      max: Math.max(...sums),
      days: sums.length,
      closed: lastDay >= monday + 6 ? 1 : 0,
    };
  });
}

export function batchResults(rows, options = {}) {
  const lastDay = Math.max(...rows.map((row) => row.day));
  const isRanked = ({ place }) => place !== options.totalPlace;
  const days = options.cadence === 'weekly' && !options.level ? 7 : 1;
  const perDay = rows.map((row) => ({ ...row, value: row.value / days }));
  const moving_average = movingAverages(rows, options);
  const monthly_trend = monthlyTrends(perDay, lastDay);
  const trend_cluster = unique(monthly_trend.map((row) => row.month)).flatMap((month) =>
    monthly_trend
      .filter((row) => row.month === month && isRanked(row))
      .sort(steepestFirst)
      .slice(0, 50)
      .map(({ place, slope, closed }) => ({ month, method: 'optimal', place, slope, closed })),
  );
  const continent_week = options.level ? [] : continentWeeks(perDay.filter(isRanked), lastDay);
  const top_increase = topIncreases(moving_average.filter(isRanked));
  return { moving_average, top_increase, monthly_trend, trend_cluster, continent_week };
}
