import type { Database } from 'better-sqlite3';
import type { PastEdition } from '../../core/edition.js';
import { selectValue } from '../prepared.js';

/** A commit that a `history` job has dealt with for one source, or for all its sources. */
export interface HistoryMark {
  readonly commit: string;
  readonly source: string;
}

export const ALL_SOURCES = '';

export interface LogProgress {
  readonly resumeFrom: string | undefined;
  /** The tokens of the editions that need never be read again. */
  readonly finished: readonly string[];
}

/** Stores how far the sink has read its topic, and `history` its commits, so that the next run can resume. */
export class Bookmarks {
  constructor(private readonly db: Database) {}

  databaseId(): string {
    return this.setting('database_id') ?? '';
  }

  logProgress(topic: string): LogProgress {
    const finished = this.db.prepare('SELECT token FROM _settled_token').pluck().all() as string[];
    return { resumeFrom: this.setting(`resume:${topic}`), finished };
  }

  markFinished(topic: string, token: string, resumeFrom: string): void {
    this.db.prepare('INSERT OR IGNORE INTO _settled_token VALUES (?)').run(token);
    this.db.prepare('INSERT OR REPLACE INTO _setting VALUES (?, ?)').run(`resume:${topic}`, resumeFrom);
  }

  historyMarks(job: string): HistoryMark[] {
    const sql = 'SELECT commit_hash AS "commit", source FROM _history_mark WHERE job = ?';
    return this.db.prepare<string, HistoryMark>(sql).all(job);
  }

  /** The marks that all other jobs have left for single sources. */
  marksOfOtherJobs(job: string): Array<HistoryMark & { readonly job: string }> {
    const sql = 'SELECT job, commit_hash AS "commit", source FROM _history_mark WHERE job <> ? AND source <> ?';
    return this.db.prepare<string[], HistoryMark & { job: string }>(sql).all(job, ALL_SOURCES);
  }

  markHistory(job: string, { commit, source }: HistoryMark): void {
    this.db.prepare('INSERT OR IGNORE INTO _history_mark VALUES (?, ?, ?)').run(job, commit, source);
  }

  /** Oldest first. */
  editionsOf(source: string): PastEdition[] {
    const sql = `SELECT origin, sha256, fingerprint, published_at AS publishedAt FROM _edition
      WHERE source = (SELECT id FROM _source WHERE name = ?) AND status = 'done' ORDER BY id`;
    return this.db.prepare<string, PastEdition>(sql).all(source);
  }

  /** Makes the jobs that loaded a source go through their commits again, for that source. */
  forgetHistoryOf(source: string): void {
    const sql = `DELETE FROM _history_mark
      WHERE source IN (@source, @all) AND job IN (SELECT job FROM _history_mark WHERE source = @source)`;
    this.db.prepare(sql).run({ source, all: ALL_SOURCES });
  }

  private setting(name: string): string | undefined {
    return selectValue(this.db, 'SELECT value FROM _setting WHERE name = ?', name);
  }
}
