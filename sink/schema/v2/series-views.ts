import { DAY_AVERAGE, DAY_INCREASE, DAY_VALUE } from '../week-row.js';
import { isAlsoShown, isShown } from './versioned.js';

// The casts change no number in SQLite. They keep a comparison with text, such as `value = '5'`, as it is with a column.
export const SERIES_VIEWS = `
CREATE VIEW moving_average AS
SELECT s.name AS source, p.name AS place, d.date,
  CAST(${DAY_VALUE} AS DECIMAL(38, 15)) AS value, ${DAY_AVERAGE} AS average, ${DAY_INCREASE} AS increase_pct
FROM _shown s CROSS JOIN _week w
JOIN _day d ON d.week = w.period
JOIN _place p ON p.id = w.place
WHERE ${isShown('w')} AND ${DAY_VALUE} IS NOT NULL;

CREATE VIEW top_increase AS
SELECT s.name AS source, d.date, t.rank, p.name AS place, ${DAY_INCREASE} AS increase_pct
FROM _shown s CROSS JOIN _top_increase t
JOIN _day d ON d.week = t.period AND d.weekday = t.weekday
JOIN _place p ON p.id = t.place
CROSS JOIN _week w
WHERE ${isShown('t')} AND ${isAlsoShown('w')} AND w.period = t.period AND w.place = t.place;

CREATE VIEW monthly_trend AS
SELECT source_name AS source, period AS month, p.name AS place, slope, days, closed
FROM _shown_monthly_trend t JOIN _place p ON p.id = t.place;

CREATE VIEW trend_cluster AS
SELECT s.name AS source, t.period AS month, t.method, p.name AS place, m.slope, t.cluster, m.closed
FROM _shown s CROSS JOIN _trend_cluster t CROSS JOIN _place p CROSS JOIN _monthly_trend m
WHERE ${isShown('t')} AND p.id = t.place AND ${isAlsoShown('m')} AND m.period = t.period AND m.place = t.place;

CREATE VIEW continent_week AS
SELECT source_name AS source, period AS week, continent, mean, stddev, min, max, days, closed
FROM _shown_continent_week;

CREATE VIEW cluster_fit AS
SELECT 'trend' AS analysis, source_name AS source, period AS month, method, k, wssse FROM _shown_trend_fit
UNION ALL
SELECT 'coverage', 'vaccine-summary', period, method, k, wssse FROM _coverage_fit;

CREATE VIEW series AS
SELECT s.name AS source, e.title, e.unit, e.cadence, e.is_level, e.credit
FROM _source s JOIN _edition e ON e.id = s.shown_edition WHERE e.cadence IS NOT NULL;

CREATE VIEW nowcast AS
SELECT source_name AS source, p.name AS place, d.date, lag, reported, estimate, low, high
FROM _shown_nowcast t JOIN _place p ON p.id = t.place JOIN _day d ON d.day = t.day;

CREATE VIEW nowcast_score AS
SELECT source_name AS source, p.name AS place, lag, cases,
  100.0 * reported_error / nullif(settled, 0) AS reported_error_pct,
  100.0 * estimate_error / nullif(settled, 0) AS estimate_error_pct,
  100.0 * covered / nullif(bands, 0) AS covered_pct
FROM _shown_nowcast_score t JOIN _place p ON p.id = t.place;
`;
