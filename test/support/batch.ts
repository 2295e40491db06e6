// The daily series tables, computed the plain way from their definitions. It shares no code with the processor.
import { linearRegression, mean, sampleStandardDeviation, sum } from 'simple-statistics';

const iso = (day) => new Date(day * 864e5).toISOString().slice(0, 10);
const unique = (items) => [...new Set(items)];
const slopeOf = (rows) => linearRegression(rows.map(({ day, value }) => [day - rows[0].day, value])).m;
const steepestFirst = (a, b) =>
  Number(b.slope.toFixed(9)) - Number(a.slope.toFixed(9)) || Buffer.compare(Buffer.from(a.place), Buffer.from(b.place));

function movingAverages(rows) {
  return rows.map(({ place, day, value }) => {
    const own = rows.filter((row) => row.place === place);
    const first = Math.min(...own.map((row) => row.day));
    const total = (end) => sum(own.filter((row) => row.day <= end && row.day > end - 7).map((row) => row.value));
    const days = (end) => Math.min(7, end - first + 1);
    const [now, before] = [total(day) * days(day - 1), total(day - 1) * days(day)];
    const increase_pct = before > 0 ? (100 * (now - before)) / before : null;
    return { place, date: iso(day), value, average: total(day) / days(day), increase_pct };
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

export function batchResults(rows) {
  const lastDay = Math.max(...rows.map((row) => row.day));
  const moving_average = movingAverages(rows);
  const monthly_trend = monthlyTrends(rows, lastDay);
  const trend_cluster = unique(monthly_trend.map((row) => row.month)).flatMap((month) =>
    monthly_trend
      .filter((row) => row.month === month)
      .sort(steepestFirst)
      .slice(0, 50)
      .map(({ place, slope, closed }) => ({ month, method: 'optimal', place, slope, closed })),
  );
  const continent_week = continentWeeks(rows, lastDay);
  return { moving_average, top_increase: topIncreases(moving_average), monthly_trend, trend_cluster, continent_week };
}
