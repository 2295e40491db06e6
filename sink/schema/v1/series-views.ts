export const SERIES_VIEWS = `
CREATE VIEW moving_average AS
SELECT s.name AS source, p.name AS place, d.date, t.value, t.average, t.increase_pct
FROM _shown s
JOIN _daily t ON t.source = s.source AND t.until = s.until AND t.since <= s.edition
JOIN _day d ON d.day = t.day
JOIN _place p ON p.id = t.place;

CREATE VIEW top_increase AS
SELECT source_name AS source, period AS date, rank, place, increase_pct FROM _shown_top_increase;

CREATE VIEW monthly_trend AS
SELECT source_name AS source, period AS month, place, slope, days, closed FROM _shown_monthly_trend;

CREATE VIEW trend_cluster AS
SELECT source_name AS source, period AS month, method, place, slope, cluster, closed FROM _shown_trend_cluster;

CREATE VIEW continent_week AS
SELECT source_name AS source, period AS week, continent, mean, stddev, min, max, days, closed
FROM _shown_continent_week;

CREATE VIEW cluster_fit AS
SELECT 'trend' AS analysis, source_name AS source, period AS month, method, k, wssse FROM _shown_trend_fit
UNION ALL
SELECT 'coverage', 'vaccine-summary', period, method, k, wssse FROM _coverage_fit;
`;
