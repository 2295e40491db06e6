import type { Database } from 'better-sqlite3';
import { dateOrNull } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { ResultSchema } from '../../core/derivation.js';
import type { EditionHeader } from '../../core/edition.js';
import { codeOf, Failure, messageOf } from '../../core/failure.js';
import type { Outcome } from '../../core/outcome.js';
import type { Recipe } from '../../core/result.js';
import { isSeries } from '../../core/series.js';
import type { TableDeclaration } from '../../core/table.js';
import { databaseFailure } from '../database-failure.js';
import { selectValue } from '../prepared.js';
import { conflictingObject } from '../schema/catalog.js';
import { SERIES_TABLES } from '../schema/series-views.js';
import { prepareUserTable, publishUserTable, userTableNames } from '../schema/user-tables.js';
import { StoredSource } from '../stored-results.js';
import { declineEdition, declineIfLoaded, declineIfOutdated } from './admission.js';
import { Bookmarks } from './bookmarks.js';
import { type CurrentEdition, EditionRegister } from './edition-register.js';
import { type Content, EditionWriter } from './edition-writer.js';
import { ISSUE_STAGING } from './issue-writer.js';
import { checkpoint } from './journal.js';
import { openForWriting, type WritableDatabase } from './open-for-writing.js';
import type { PackedResult } from './packed-result.js';
import { RecentWindows } from './recent-windows.js';
import { VersionedTable } from './versioned-table.js';
import { UndeclaredRows } from './window-writer.js';

export interface SinkOptions {
  readonly path: string;
  /** The results topic whose progress is stored with the rows. */
  readonly topic?: string;
  /** Editions follow each other without a pause, so it is not worth waiting for the disk after each. */
  readonly isCatchingUp?: boolean;
}

/** What became of the edition with that token. */
export interface Receipt {
  readonly token: string;
  readonly outcome: Outcome;
}

/** Stores results. Rows gather in a transaction until `commit`; an edition's end commits at once. */
export class Sink {
  readonly bookmarks: Bookmarks;
  private readonly editions: EditionRegister;
  private readonly file: WritableDatabase;
  private readonly db: Database;
  private readonly sources = new Map<string, StoredSource>();
  private readonly notes = new Set<string>();
  private readonly writers = new Map<string, EditionWriter>();
  private readonly recent = new RecentWindows();
  /** It changes when any other connection writes. */
  private dataVersion: unknown;
  private readonly tables = new Map<string, VersionedTable>();
  /** Editions whose outcome is already known, until their last result has gone by. */
  private readonly declined = new Set<string>();
  /** A finished edition is still only in the WAL, so a copy of the main file alone would lack it. */
  private needsCheckpoint = false;

  constructor(
    private readonly options: SinkOptions,
    private readonly schema: ResultSchema,
    private readonly notice: (text: string) => void = () => {},
  ) {
    this.file = openForWriting(options.path, schema, { notice });
    this.db = this.file.db;
    this.editions = new EditionRegister(this.db, schema);
    this.bookmarks = new Bookmarks(this.db);
    try {
      this.db.exec(ISSUE_STAGING);
      this.write(() => this.editions.abandonUnfinished());
      this.commit();
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  /** Returns each edition's outcome once, as soon as it is known and durable. */
  store(result: PackedResult): Receipt | undefined {
    const outcome = this.write(() => this.apply(result));
    this.needsCheckpoint ||= outcome !== undefined && !this.options.isCatchingUp;
    if (outcome || result.resumeFrom !== undefined) this.commit();
    return outcome && { token: result.edition, outcome };
  }

  /** Returns false if a reader held up the checkpoint, so that it should be called again. */
  commit(): boolean {
    this.rollingBackOnError(() => {
      if (this.db.inTransaction) this.db.exec('COMMIT');
      this.file.failIfGone();
      if (this.needsCheckpoint) this.needsCheckpoint = !checkpoint(this.db);
    });
    return !this.needsCheckpoint;
  }

  currentEditions(): CurrentEdition[] {
    this.file.failIfGone();
    return this.editions.current();
  }

  /** Leaves no file behind if it made one and never began an edition in it. */
  close(): void {
    try {
      this.commit();
    } catch {
      // What was committed is safe in the WAL, and the rest belongs to an unfinished edition.
    }
    this.file.close({ discardIfNew: this.db.prepare('SELECT 1 FROM _edition').get() === undefined });
  }

  /** Makes a change within the open transaction. */
  write<Value>(change: () => Value): Value {
    return this.rollingBackOnError(() => {
      if (!this.db.inTransaction) this.beginTransaction();
      return change();
    });
  }

  private rollingBackOnError<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
      // The editions under way have lost rows, so none of them may finish. The next writer undoes them.
      this.writers.clear();
      this.recent.clear();
      throw databaseFailure(error, 'write', this.options.path);
    }
  }

  private beginTransaction(): void {
    this.db.exec('BEGIN IMMEDIATE');
    const dataVersion = selectValue(this.db, 'PRAGMA data_version');
    if (dataVersion !== this.dataVersion) this.recent.clear();
    this.dataVersion = dataVersion;
    if ([...this.writers.values()].every(({ ref }) => this.editions.isLoading(ref))) return;
    throw new Failure(
      `another writer has undone the edition under way in ${this.options.path}; was its -lock file deleted?`,
    );
  }

  private apply(result: PackedResult): Outcome | undefined {
    const token = result.edition;
    const writer = this.writers.get(token);
    switch (result.kind) {
      case 'begin':
        return this.begin(token, result.header, result.recipe);
      case 'end':
        this.markFinished(result);
        return writer && this.finish(writer);
      case 'abort': {
        const wasDeclined = this.declined.has(token);
        this.markFinished(result);
        if (writer) this.abandon(writer);
        const { source, reason, isPermanent } = result;
        return wasDeclined ? undefined : { kind: 'abandoned', source, reason, ...(isPermanent && { isPermanent }) };
      }
      default:
        return writer && this.addFinding(writer, result);
    }
  }

  private begin(token: string, header: EditionHeader, recipe: Recipe): Outcome | undefined {
    const { db, editions } = this;
    const current = editions.current().find(({ source }) => source === header.source);
    const outdated = this.options.topic === undefined ? undefined : declineIfOutdated(header, current);
    const declined =
      outdated ??
      declineEdition(header, recipe, current, editions.daysOf) ??
      declineIfLoaded(header, editions.loadedAs(token)) ??
      this.declineIfNameTaken(header, recipe);
    if (declined?.kind === 'unchanged') editions.noteSent(header);
    if (declined) {
      this.declined.add(token);
      return declined;
    }
    const userTables = recipe.userTables.map((table) => prepareUserTable(db, table));
    const hasNewColumns = ({ name, columns }: TableDeclaration): boolean =>
      Object.keys(columns).some((column) => this.tables.get(`_${name}`)?.columns.includes(column) === false);
    if (userTables.some(hasNewColumns)) for (const cache of [this.tables, this.recent]) cache.clear();
    const tableNamed = (name: string): VersionedTable =>
      entryOf(this.tables, name, () => new VersionedTable(db, name, this.recent));
    const declared = [...SERIES_TABLES, ...this.schema.tables, ...userTables];
    const ref = editions.begin(token, header, recipe);
    this.writers.set(token, new EditionWriter(db, ref, header, recipe.userTables, declared, tableNamed));
    return undefined;
  }

  private declineIfNameTaken({ source }: EditionHeader, { userTables }: Recipe): Outcome | undefined {
    const taken = userTables.find(({ table }) => conflictingObject(this.db, table, 'user'));
    if (!taken) return undefined;
    const reason = `${taken.origin}: the table name ${taken.table} is taken in ${this.options.path}`;
    return { kind: 'abandoned', source, reason };
  }

  private abandon(writer: EditionWriter): void {
    writer.discard();
    this.recent.clear();
    this.editions.abandon(writer.ref);
  }

  /** Rows that the schema rejects would be rejected on every restart, so they cost their edition and no more. */
  private addFinding(writer: EditionWriter, finding: Content): Outcome | undefined {
    try {
      writer.add(finding);
      return undefined;
    } catch (error) {
      if (!(error instanceof UndeclaredRows || /^SQLITE_(CONSTRAINT|ERROR)/.test(codeOf(error)))) throw error;
      this.abandon(writer);
      this.writers.delete(finding.edition);
      this.declined.add(finding.edition);
      const what = finding.kind === 'window' ? `${finding.table} ${finding.period}`.trim() : `its ${finding.kind}`;
      const reason = `its rows for ${what} do not fit the schema (${messageOf(error)})`;
      return { kind: 'abandoned', source: finding.source, reason, isPermanent: true };
    }
  }

  private markFinished({ edition: token, resumeFrom }: PackedResult): void {
    this.writers.delete(token);
    this.declined.delete(token);
    if (this.options.topic && resumeFrom !== undefined)
      this.bookmarks.markFinished(this.options.topic, token, resumeFrom);
  }

  private publishUserTables({ ref, header, userTables }: EditionWriter): void {
    for (const table of userTables) publishUserTable(this.db, table, ref.edition);
    for (const name of isSeries(header) ? userTableNames(this.db) : []) {
      const note = `${header.source} was loaded without the analysis that fills ${name}, so it has no rows there; --analysis FILE runs it`;
      if (!userTables.some(({ table }) => table === name)) this.noteOnce(note, note);
    }
  }

  private noteOnce(kind: string, text: string): void {
    if (!this.notes.has(kind)) this.notice(text);
    this.notes.add(kind);
  }

  private finish(writer: EditionWriter): Outcome {
    const { ref, header } = writer;
    const { source, rows } = header;
    const derivations = this.schema.derivations.filter(({ joins }) => !joins);
    writer.complete(derivations);
    this.editions.finish(ref, source, writer.revisions);
    const note = (kind: string, text: string): void => this.noteOnce(`${source} ${kind}`, `${source}: ${text}`);
    const stored = entryOf(this.sources, source, () => new StoredSource(this.db, source, note));
    writer.derive(derivations, stored);
    this.publishUserTables(writer);
    this.editions.noteSent(header);
    const [firstDate, lastDate] = [header.firstDay, header.lastDay].map(dateOrNull);
    return { kind: 'loaded', source, edition: ref.edition, rows, firstDate, lastDate, revisions: writer.revisions };
  }
}
