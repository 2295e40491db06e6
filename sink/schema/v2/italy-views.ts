const DOSE_SUMS = 'sum(doses) AS doses, sum(first_doses) AS first_doses, sum(second_doses) AS second_doses';

const COVERAGE = `doses, first_doses, second_doses, population,
  100.0 * doses / nullif(population, 0) AS doses_per_100,
  100.0 * first_doses / nullif(population, 0) AS first_dose_pct,
  100.0 * second_doses / nullif(population, 0) AS second_dose_pct`;

export const ITALY_VIEWS = `
CREATE VIEW _region_population AS
SELECT region, sum(population) AS population FROM _shown_population GROUP BY region;

CREATE VIEW _band_population AS
SELECT age, sum(population) AS population FROM _shown_population
GROUP BY age HAVING count(*) = (SELECT count(*) FROM _region_population);

CREATE VIEW italy_weekly AS
SELECT period AS week, mean_recovered, mean_tests, days, closed FROM _shown_italy_weekly;

CREATE VIEW italy_monthly AS
SELECT period AS month, cases, tests, CASE WHEN tests > 0 THEN 100.0 * tested_cases / tests END AS positivity_pct,
  deaths, mean_intensive_care, closed
FROM _shown_italy_monthly;

CREATE VIEW doses_per_centre AS
SELECT d.period AS month, p.name AS region, d.doses, c.centres, 1.0 * d.doses / c.centres / d.days AS daily_mean, d.closed
FROM _shown_region_doses d JOIN _place p ON p.id = d.region LEFT JOIN _shown_centres c ON c.region = p.name;

CREATE VIEW coverage_forecast AS
SELECT period AS month, p.name AS region, doses, forecast, 100.0 * (doses + forecast) / nullif(population, 0) AS doses_per_100, closed
FROM _shown_coverage_forecast t JOIN _place p ON p.id = t.region LEFT JOIN _region_population r ON r.region = p.name;

CREATE VIEW coverage_cluster AS
SELECT period AS month, method, k, region, doses_per_100, cluster, closed FROM _coverage_cluster;

CREATE VIEW women_forecast AS
SELECT period AS month, age, rank, region, forecast, closed FROM _shown_women_forecast;

CREATE VIEW coverage_by_region AS
SELECT region, ${COVERAGE}
FROM (SELECT region, ${DOSE_SUMS} FROM _shown_dose_totals GROUP BY region)
LEFT JOIN _region_population USING (region);

CREATE VIEW coverage_by_age AS
SELECT age, ${COVERAGE}
FROM (SELECT age, ${DOSE_SUMS} FROM _shown_dose_totals GROUP BY age)
LEFT JOIN _band_population USING (age);

CREATE VIEW coverage_by_region_age AS
SELECT region, age, ${COVERAGE}
FROM (SELECT region, age, ${DOSE_SUMS} FROM _shown_dose_totals GROUP BY region, age)
LEFT JOIN _shown_population USING (region, age);

CREATE VIEW _month_doses AS
SELECT period AS month, ${DOSE_SUMS}, max(closed) AS closed FROM _shown_dose_totals GROUP BY period;

CREATE VIEW coverage_monthly AS
SELECT d.month, d.doses, d.first_doses, d.second_doses,
  100.0 * sum(d.doses) OVER so_far / nullif(population, 0) AS doses_per_100,
  100.0 * sum(d.first_doses) OVER so_far / nullif(population, 0) AS first_dose_pct,
  100.0 * sum(d.second_doses) OVER so_far / nullif(population, 0) AS second_dose_pct,
  i.mean_intensive_care, d.closed
FROM _month_doses d
CROSS JOIN (SELECT sum(population) AS population FROM _shown_population)
LEFT JOIN italy_monthly i ON i.month = d.month
WINDOW so_far AS (ORDER BY d.month);

CREATE VIEW supplier_share AS
SELECT age, supplier, sum(doses) AS doses, 100.0 * sum(doses) / nullif(sum(sum(doses)) OVER (PARTITION BY age), 0) AS share_pct
FROM _shown_dose_totals GROUP BY age, supplier;

CREATE VIEW category_share AS
SELECT m.month, c.category, c.doses, 100.0 * c.doses / nullif(m.doses, 0) AS share_pct, c.closed
FROM _shown_category_totals c JOIN _month_doses m ON m.month = c.period;

CREATE VIEW region_latest AS
SELECT r.region, r.date, r.positives, r.intensive_care, p.population,
  100000.0 * r.positives / nullif(p.population, 0) AS positives_per_100k, c.first_dose_pct, c.second_dose_pct
FROM _shown_region_latest r
LEFT JOIN _region_population p ON p.region = r.region
LEFT JOIN coverage_by_region c ON c.region = r.region;
`;
