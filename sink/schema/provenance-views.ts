import type { ViewDeclaration } from '../../core/table.js';

export const PROVENANCE_VIEWS: readonly ViewDeclaration[] = [
  {
    name: 'series',
    meaning: 'What each series counts, how often, and whose data it is',
    key: ['source'],
    sql: `SELECT s.name AS source, e.title, e.unit, e.cadence, e.is_level, e.credit, e.horizon
      FROM _source s JOIN _edition e ON e.id = s.shown_edition WHERE e.cadence IS NOT NULL`,
  },
  {
    name: 'edition',
    meaning: 'Every edition loaded, with its origin and publication time',
    key: ['id'],
    sql: `SELECT e.id, s.name AS source, origin, sha256, published_at, loaded_at, first_date, last_date, rows, status, synthetic, revisions
      FROM _edition e JOIN _source s ON s.id = e.source`,
  },
  {
    name: 'revision',
    meaning: 'Each value that a later edition changed or removed',
    key: ['edition', 'place', 'date'],
    sql: `SELECT r.edition, s.name AS source, p.name AS place, d.date, r.old_value, r.new_value
      FROM _source s CROSS JOIN _revision r JOIN _place p ON p.id = r.place JOIN _day d ON d.day = r.day
      WHERE r.source = s.id AND r.edition <= s.shown_edition`,
  },
  {
    name: 'data_issue',
    meaning: "What was wrong or odd in each source's edition",
    key: ['source', 'file', 'line', 'date', 'kind', 'place', 'detail'],
    sql: `SELECT source_name AS source, kind, file, line, place, date, detail FROM _shown_issue_line t CROSS JOIN _issue i WHERE i.id = t.issue`,
  },
];
