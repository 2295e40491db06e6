import type { Database, Statement } from 'better-sqlite3';
import { entryOf } from '../../core/collections.js';
import type { EditionHeader } from '../../core/edition.js';
import { type TableWindow, wholeEditionWindow } from '../../core/result.js';
import { type Estimate, type Nowcaster, stepsOf, type Vintage } from '../../core/vintage.js';
import type { EditionRef } from './edition-ref.js';
import { VintageReader, type VintageRef } from './vintage-reader.js';

const PAIRS_NEEDED = 3;

/** The analyses of version 1 took every series for a daily one. */
const comparable = (edition: string): string =>
  `${edition}.source = @source AND (${edition}.cadence = @cadence OR ${edition}.analyses_version = 1)
   AND (${edition}.status = 'done' OR ${edition}.id = @edition)`;

/** The edition whose scores this one carries on. A file that is read at another cadence has scores of its own. */
const LAST_SCORED = `SELECT id FROM _edition e WHERE ${comparable('e')} AND id < @edition ORDER BY id DESC LIMIT 1`;

const vintagesWhere = (condition: string, order: 'ASC' | 'DESC'): string =>
  `SELECT max(id) AS edition, last_day AS lastDay FROM _edition e INDEXED BY _edition_by_last_day
   WHERE ${comparable('e')} AND id <> @edition AND ${condition} GROUP BY last_day ORDER BY last_day ${order} LIMIT @limit`;

const PAIRS = `
  SELECT DISTINCT last_day FROM _edition e INDEXED BY _edition_by_last_day WHERE ${comparable('e')} AND EXISTS (
    SELECT 1 FROM _edition n INDEXED BY _edition_by_last_day WHERE ${comparable('n')} AND n.last_day = e.last_day + @stepDays)
  LIMIT ${PAIRS_NEEDED}`;

/** Makes the nowcast of a finished edition, from a bounded number of the vintages around it. */
export class NowcastWriter {
  private readonly readers = new Map<number, VintageReader>();
  private readonly selectPairs: Statement;
  private readonly selectUpTo: Statement;
  private readonly selectAfter: Statement;
  private readonly selectLastScored: Statement;

  constructor(
    private readonly db: Database,
    private readonly nowcaster: Nowcaster,
  ) {
    this.selectPairs = db.prepare(PAIRS);
    this.selectUpTo = db.prepare(vintagesWhere('last_day <= @lastDay', 'DESC'));
    this.selectAfter = db.prepare(vintagesWhere('last_day > @lastDay', 'ASC'));
    this.selectLastScored = db.prepare(LAST_SCORED).pluck();
  }

  /** The windows of `nowcast` and `nowcast_score`, or none while the source has too little history. */
  windowsOf(ref: EditionRef, header: EditionHeader): TableWindow[] {
    const { lastDay, cadence = 'daily' } = header;
    const steps = stepsOf(header);
    const about = { ...ref, cadence, lastDay, stepDays: steps.days };
    if (ref.previous === null || lastDay === null || this.selectPairs.all(about).length < PAIRS_NEEDED) return [];

    const { nowcaster } = this;
    const upTo = (this.selectUpTo.all({ ...about, limit: nowcaster.memory + 1 }) as VintageRef[]).reverse();
    const earlierRefs = upTo.filter((vintage) => vintage.lastDay < lastDay);
    // There are later ones only after going back to an older file. They still settle its estimates.
    const laterRefs = this.selectAfter.all({ ...about, limit: steps.horizon }) as VintageRef[];
    const reader = entryOf(this.readers, ref.source, () => new VintageReader(this.db));
    const all = [...earlierRefs, { edition: ref.edition, lastDay }, ...laterRefs];
    const read = (vintage: VintageRef): Vintage => {
      const before = [...earlierRefs, ...laterRefs].findLast((other) => other.lastDay < vintage.lastDay);
      return reader.vintage(ref, vintage, before?.lastDay ?? Math.min(lastDay, vintage.lastDay), steps);
    };
    // The oldest is listed only to say how far back the next must be read.
    const earlier = earlierRefs.slice(1 - nowcaster.memory).map(read);
    const [own, ...later] = all.slice(earlierRefs.length).map(read);
    const replaced = upTo.filter((vintage) => vintage.lastDay === lastDay).map(read);
    const estimates = nowcaster.estimate([...earlier, own], header);

    const horizonDays = steps.horizon * steps.days;
    const settlesHere = ({ day }: Estimate): boolean =>
      day + horizonDays <= lastDay && day + horizonDays > earlier[earlier.length - 1].lastDay;
    const estimatesOf = ({ edition }: VintageRef): readonly Estimate[] => reader.estimatesOf(ref, edition);
    const unsettled = earlier.slice(-steps.horizon);
    const settling = unsettled.flatMap((vintage) => estimatesOf(vintage).filter(settlesHere));
    const scores = nowcaster.rescore(
      reader.scoresOf(ref, this.selectLastScored.get(about) as number),
      { estimates: [...settling, ...replaced.flatMap(estimatesOf)], vintages: [...replaced, ...later] },
      { estimates: [...settling, ...estimates], vintages: [own, ...later] },
      header,
    );
    reader.remember(ref.edition, estimates);
    reader.keepOnly(all, [...unsettled, own]);
    return [wholeEditionWindow('nowcast', estimates), wholeEditionWindow('nowcast_score', scores)];
  }
}
