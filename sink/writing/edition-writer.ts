import type { Database } from 'better-sqlite3';
import { entryOf } from '../../core/collections.js';
import type { ContinentValue, Derivations } from '../../core/derivations.js';
import type { DataIssue, EditionHeader } from '../../core/edition.js';
import type { Finding, TableWindow } from '../../core/result.js';
import { DailyWriter } from './daily-writer.js';
import type { EditionRef } from './edition-ref.js';
import { IssueWriter } from './issue-writer.js';
import { VersionedTable, versionedTableNames } from './versioned-table.js';

/** Day by day, which is how the pages are laid out. Names fix the order in which decimals are later added up. */
const STEEPEST_PLACES_VALUES = `
  WITH steepest AS MATERIALIZED (
    SELECT p.id, p.name, s.continent
    FROM _steepest_place s CROSS JOIN _place p ON p.source = s.source AND p.name = s.place
    WHERE s.source = @source AND s.until = 0)
  SELECT d.day, s.continent, t.value
  FROM _day d
  CROSS JOIN steepest s
  CROSS JOIN _daily t ON t.source = @source AND t.until = 0 AND t.day = d.day AND t.place = s.id
  ORDER BY d.day, s.name`;

/** Writes the rows of one edition as differences from its source's current one. */
export class EditionWriter {
  private readonly daily: DailyWriter;
  private readonly issues: IssueWriter;
  private readonly tables = new Map<string, { table: VersionedTable; finalPeriods: Set<string> }>();

  constructor(
    private readonly db: Database,
    readonly ref: EditionRef,
    readonly header: EditionHeader,
  ) {
    this.daily = new DailyWriter(db, ref);
    this.issues = new IssueWriter(db, ref);
  }

  get revisions(): number {
    return this.daily.revisions;
  }

  addIssues(issues: readonly DataIssue[]): void {
    this.issues.add(issues);
  }

  add(finding: Finding): void {
    if (finding.kind === 'places') this.daily.addPlaces(finding.places);
    else if (finding.kind === 'daily') this.daily.replaceDay(finding);
    else this.addWindow(finding);
  }

  /** Removes what the edition no longer has, and adds what only the whole edition can tell. */
  complete(derivations: Derivations): void {
    this.daily.removeOtherDays();
    if (this.tables.has('_steepest_place')) {
      const values = this.db.prepare(STEEPEST_PLACES_VALUES).all(this.ref) as ContinentValue[];
      for (const week of derivations.continentWeeks(values, this.header)) this.addWindow(week);
    }
    const names = this.ref.previous === null ? [...this.tables.keys()] : versionedTableNames(this.db);
    for (const name of names.filter((candidate) => candidate !== '_daily')) {
      const { table, finalPeriods } = this.tableNamed(name);
      table.keepOnly(this.ref, finalPeriods);
    }
  }

  private addWindow(window: TableWindow): void {
    // Nobody sees a later edition before its end, so a preview of it would only be churn.
    if (window.role === 'provisional' && this.ref.previous !== null) return;
    const { table, finalPeriods } = this.tableNamed(`_${window.table}`);
    table.replaceWindow(this.ref, window);
    if (window.role === 'final') finalPeriods.add(window.period);
  }

  private tableNamed(name: string): { table: VersionedTable; finalPeriods: Set<string> } {
    return entryOf(this.tables, name, () => ({ table: new VersionedTable(this.db, name), finalPeriods: new Set() }));
  }
}
