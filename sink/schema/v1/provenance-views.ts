export const PROVENANCE_VIEWS = `
CREATE VIEW edition AS
SELECT e.id, s.name AS source, origin, sha256, published_at, loaded_at, first_date, last_date, rows, status, synthetic
FROM _edition e JOIN _source s ON s.id = e.source;

CREATE VIEW revision AS
SELECT r.edition, s.name AS source, p.name AS place, d.date, r.old_value, r.new_value
FROM _source s
CROSS JOIN _revision r ON r.source = s.id AND r.edition <= s.shown_edition
JOIN _place p ON p.id = r.place
JOIN _day d ON d.day = r.day;

CREATE VIEW _unmatched AS
SELECT source_name AS source, region, 'population has no such region' AS detail
FROM (
  SELECT source_name, region FROM _shown_region_latest
  UNION SELECT source_name, region FROM _shown_region_doses
  UNION SELECT source_name, region FROM _shown_dose_totals
)
WHERE region NOT IN (SELECT region FROM _shown_population)
UNION ALL
SELECT DISTINCT source_name, region, 'population has no age band ' || age
FROM _shown_dose_totals
WHERE region IN (SELECT region FROM _shown_population)
  AND (region, age) NOT IN (SELECT region, age FROM _shown_population);

CREATE VIEW data_issue AS
SELECT s.name AS source, kind, file, line, place, date, detail
FROM _source s
CROSS JOIN _issue i ON i.source = s.id AND i.last_edition >= s.shown_edition AND i.first_edition <= s.shown_edition
UNION ALL
SELECT source, 'unmatched', NULL, NULL, region, NULL, detail
FROM _unmatched WHERE EXISTS (SELECT 1 FROM _shown_population);
`;
