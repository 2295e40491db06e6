import type { Database } from 'better-sqlite3';
import type { ContinentValue, Derivations } from '../../core/derivations.js';
import type { EditionHeader } from '../../core/edition.js';
import { type Place, type ResultRow, wholeEditionWindow } from '../../core/result.js';
import { withRoom } from '../../core/typed-arrays.js';
import { prepared } from '../prepared.js';
import { CURRENT_SHELF } from '../schema/shelves.js';
import { DAY_VALUE } from '../schema/week-row.js';
import type { EditionRef } from './edition-ref.js';
import { IssueWriter } from './issue-writer.js';
import type { NowcastWriter } from './nowcast-writer.js';
import { type PackedResult, packWindow } from './packed-result.js';
import { PlaceIds } from './place-ids.js';
import type { VersionedTable } from './versioned-table.js';
import { WeekWriter } from './week-writer.js';
import { WindowRegister } from './window-register.js';
import { WindowWriter } from './window-writer.js';

export type Content = Extract<PackedResult, { readonly kind: 'issues' | 'places' | 'week' | 'window' }>;

/** Names fix the order in which decimals are later added up. */
const STEEPEST_PLACES_VALUES = `
  SELECT d.day, s.continent, ${DAY_VALUE} AS value
  FROM _steepest_place s CROSS JOIN _place p CROSS JOIN _window x CROSS JOIN _week w CROSS JOIN _day d
  WHERE s.source = @source AND s.shelf = ${CURRENT_SHELF} AND p.id = s.place AND x.source = @source AND x.name = '_week'
    AND (w.source, w.shelf, w.period, w.place) = (@source, ${CURRENT_SHELF}, CAST(x.period AS INTEGER), s.place)
    AND d.week = w.period AND value IS NOT NULL
  ORDER BY d.day, p.name`;

/** Writes the rows of one edition as differences from its source's current one. */
export class EditionWriter {
  private readonly placeIds: PlaceIds;
  private readonly weeks: WeekWriter;
  private readonly windows: WindowWriter;
  private readonly issues: IssueWriter;
  /** By id. Several partitions can name one place. */
  private readonly placeFacts = new Map<number, ResultRow>();
  /** By the edition's own number for a place. */
  private ids = new Int32Array(0);
  private named = 0;
  private hasSteepestPlaces = false;

  constructor(
    private readonly db: Database,
    readonly ref: EditionRef,
    readonly header: EditionHeader,
    tableNamed: (name: string) => VersionedTable,
  ) {
    const register = new WindowRegister(db, ref);
    this.placeIds = new PlaceIds(db, ref.source);
    this.weeks = new WeekWriter(db, ref, tableNamed, register);
    this.windows = new WindowWriter(ref, tableNamed, register, this.placeIds);
    this.issues = new IssueWriter(db, ref, register);
  }

  get revisions(): number {
    return this.weeks.revisions;
  }

  add(content: Content): void {
    if (content.kind === 'issues') this.issues.add(content.issues);
    else if (content.kind === 'places') this.addPlaces(content.places);
    // Nobody sees a later edition before its end, so a preview of it would only be churn.
    else if (content.role === 'provisional' && this.ref.previous !== null) return;
    else if (content.kind === 'week') this.weeks.write(content, this.ids);
    else {
      this.windows.write(content);
      this.hasSteepestPlaces ||= content.table === 'steepest_place';
    }
  }

  /** Removes what the edition no longer has, and adds what only the whole edition can tell. */
  complete(derivations: Derivations, nowcasts: NowcastWriter): void {
    this.weeks.removeOthers();
    this.issues.complete();
    const facts = packWindow(wholeEditionWindow('place_fact', [...this.placeFacts.values()]));
    if (this.ref.previous === null) this.windows.enter(facts);
    else this.windows.write(facts);
    if (this.hasSteepestPlaces) {
      const values = prepared(this.db, STEEPEST_PLACES_VALUES).all(this.ref) as ContinentValue[];
      for (const week of derivations.continentWeeks(values, this.header)) this.windows.write(packWindow(week));
    }
    if (this.named > 0) {
      for (const window of nowcasts.windowsOf(this.ref, this.header)) this.windows.write(packWindow(window));
    }
    this.windows.removeOthers();
  }

  discard(): void {
    this.issues.discard();
  }

  private addPlaces(places: readonly Place[]): void {
    const added: ResultRow[] = [];
    this.ids = withRoom(this.ids, this.named + places.length);
    for (const { name, continent, population = null, isTotal } of places) {
      const id = this.placeIds.idOf(name);
      this.ids[this.named++] = id;
      if (this.placeFacts.has(id)) continue;
      const facts = { place: id, continent, population, is_total: isTotal ? 1 : 0 };
      this.placeFacts.set(id, facts);
      added.push(facts);
    }
    if (this.ref.previous === null) this.windows.append(packWindow(wholeEditionWindow('place_fact', added)));
  }
}
