import type { Database } from 'better-sqlite3';
import { entryOf } from '../../core/collections.js';
import type { Derivation } from '../../core/derivation.js';
import type { EditionHeader } from '../../core/edition.js';
import { type Place, type ResultRow, wholeEditionWindow } from '../../core/result.js';
import type { TableDeclaration } from '../../core/table.js';
import { withRoom } from '../../core/typed-arrays.js';
import type { UserTable } from '../../core/user-table.js';
import { prepared } from '../prepared.js';
import type { StoredSource } from '../stored-results.js';
import type { EditionRef } from './edition-register.js';
import { IssueWriter } from './issue-writer.js';
import { type PackedResult, type PackedWeek, packWindow } from './packed-result.js';
import { TrailingWeeks } from './trailing-weeks.js';
import type { VersionedTable } from './versioned-table.js';
import { WeekWriter } from './week-writer.js';
import { WindowRegister } from './window-register.js';
import { WindowWriter } from './window-writer.js';

export type Content = Extract<PackedResult, { readonly kind: 'issues' | 'places' | 'week' | 'window' }>;

/** Writes the rows of one edition as differences from its source's current one. */
export class EditionWriter {
  private readonly idOfPlace: (name: string) => number;
  private readonly weeks: WeekWriter;
  private readonly windows: WindowWriter;
  private readonly issues: IssueWriter;
  /** By name. Several partitions can name one place. */
  private readonly places = new Map<string, Place>();
  /** The stored id and the name of each place, by the number that the processor gave it in this edition. */
  private ids = new Int32Array(0);
  private readonly names: string[] = [];
  private readonly trailing: TrailingWeeks;

  constructor(
    db: Database,
    readonly ref: EditionRef,
    readonly header: EditionHeader,
    readonly userTables: readonly UserTable[],
    declared: readonly TableDeclaration[],
    tableNamed: (name: string) => VersionedTable,
  ) {
    const register = new WindowRegister(db, ref);
    this.idOfPlace = placeIds(db, ref.source);
    this.weeks = new WeekWriter(db, ref, tableNamed, register, header.isRolling ? header.firstDay : null);
    this.windows = new WindowWriter(ref, declared, tableNamed, register, this.idOfPlace);
    this.trailing = new TrailingWeeks(db, header);
    this.issues = new IssueWriter(db, ref, register);
  }

  get revisions(): number {
    return this.weeks.revisions;
  }

  add(content: Content): void {
    if (content.kind === 'issues') this.issues.add(content.issues);
    else if (content.kind === 'places') this.addPlaces(content.places);
    // Nobody sees a later edition before its end, so its provisional rows would be written for nothing.
    else if (content.role === 'provisional' && this.ref.previous !== null) return;
    else if (content.kind === 'week') this.addWeek(content);
    else this.windows.write(content);
  }

  /** Writes what had to wait for the end, and removes what the edition no longer has, but for the derivations' tables. */
  complete(derivations: readonly Derivation[]): void {
    this.weeks.removeOthers();
    this.issues.complete();
    const places = [...this.places.values()];
    const facts = packWindow(wholeEditionWindow('place_fact', places.map(factsOf)));
    // A first edition has written these already, as its places came.
    if (this.ref.previous === null) this.windows.register(facts);
    else this.windows.write(facts);
    this.windows.write(packWindow(wholeEditionWindow('earlier_population', places.flatMap(earlierPopulationsOf))));
    this.windows.removeOthers(derivations.flatMap(({ writes }) => writes));
  }

  derive(derivations: readonly Derivation[], stored: StoredSource): void {
    stored.advance(() => this.trailing.of(this.names));
    for (const [at, derivation] of derivations.entries()) {
      for (const window of derivation.compute(stored)) this.windows.write(packWindow(window));
      // At once, since the next may read these tables.
      this.windows.removeOthers(derivations.slice(at + 1).flatMap(({ writes }) => writes));
    }
  }

  discard(): void {
    this.issues.discard();
  }

  private addWeek(week: PackedWeek): void {
    if (week.role === 'final') this.trailing.add(week, this.names.length);
    this.weeks.write(week, this.ids);
  }

  private addPlaces(places: readonly Place[]): void {
    const added: ResultRow[] = [];
    this.ids = withRoom(this.ids, this.names.length + places.length);
    for (const place of places) {
      this.ids[this.names.push(place.name) - 1] = this.idOfPlace(place.name);
      if (this.places.has(place.name)) continue;
      this.places.set(place.name, place);
      added.push(factsOf(place));
    }
    if (this.ref.previous === null) this.windows.append(packWindow(wholeEditionWindow('place_fact', added)));
  }
}

/** Gives the id that a place keeps from one edition to the next, and stores a name that is new. */
function placeIds(db: Database, source: number): (name: string) => number {
  const known = prepared(db, 'SELECT name, id FROM _place WHERE source = ?').raw().all(source);
  const ids = new Map(known as Array<[string, number]>);
  const insert = prepared(db, 'INSERT INTO _place (source, name) VALUES (?, ?)');
  return (name) => ids.get(name) ?? entryOf(ids, name, () => Number(insert.run(source, name).lastInsertRowid));
}

function factsOf({ name, continent, population, populations, isTotal }: Place): ResultRow {
  return {
    place: name,
    continent,
    population: population ?? null,
    is_total: isTotal ? 1 : 0,
    population_day: populations?.slice(1).at(-1)?.[0] ?? null,
  };
}

function earlierPopulationsOf({ name, populations = [] }: Place): ResultRow[] {
  return populations
    .slice(1)
    .map(([next_day], before) => ({ place: name, next_day, population: populations[before][1] }));
}
