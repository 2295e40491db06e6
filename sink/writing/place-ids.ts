import type { Database, Statement } from 'better-sqlite3';
import { prepared } from '../prepared.js';

/** The ids that a source's places keep from one edition to the next. */
export class PlaceIds {
  private readonly ids: Map<string, number>;
  private readonly insert: Statement;

  constructor(
    db: Database,
    private readonly source: number,
  ) {
    const known = prepared(db, 'SELECT name, id FROM _place WHERE source = ?').raw().all(source);
    this.ids = new Map(known as Array<[string, number]>);
    this.insert = prepared(db, 'INSERT INTO _place (source, name) VALUES (?, ?)');
  }

  idOf(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) {
      id = Number(this.insert.run(this.source, name).lastInsertRowid);
      this.ids.set(name, id);
    }
    return id;
  }
}
