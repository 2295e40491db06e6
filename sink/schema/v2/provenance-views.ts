export const PROVENANCE_VIEWS = `
CREATE VIEW edition AS
SELECT e.id, s.name AS source, origin, sha256, published_at, loaded_at, first_date, last_date, rows, status, synthetic,
  revisions
FROM _edition e JOIN _source s ON s.id = e.source;

CREATE VIEW revision AS
SELECT r.edition, s.name AS source, p.name AS place, d.date, r.old_value, r.new_value
FROM _source s CROSS JOIN _revision r
JOIN _place p ON p.id = r.place
JOIN _day d ON d.day = r.day
WHERE r.source = s.id AND r.edition <= s.shown_edition;

CREATE VIEW _unmatched AS
SELECT source_name AS source, region, 'population has no such region' AS detail
FROM (
  SELECT source_name, region FROM _shown_region_latest
  UNION SELECT source_name, p.name FROM _shown_region_doses t JOIN _place p ON p.id = t.region
  UNION SELECT source_name, region FROM _shown_dose_totals
)
WHERE region NOT IN (SELECT region FROM _shown_population)
UNION ALL
SELECT DISTINCT source_name, region, 'population has no age band ' || age
FROM _shown_dose_totals t
WHERE region IN (SELECT region FROM _shown_population)
  AND NOT EXISTS (SELECT 1 FROM _shown_population p WHERE p.period = '' AND p.region = t.region AND p.age = t.age);

CREATE VIEW data_issue AS
SELECT source_name AS source, kind, file, line, place, date, detail
FROM _shown_issue_line t CROSS JOIN _issue i WHERE i.id = t.issue
UNION ALL
SELECT source, 'unmatched', NULL, NULL, region, NULL, detail
FROM _unmatched WHERE EXISTS (SELECT 1 FROM _shown_population);
`;
