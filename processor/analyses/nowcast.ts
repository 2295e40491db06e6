import type { StoredResults } from '../../core/derivation.js';
import type { TableWindow } from '../../core/result.js';
import { stepsOf } from '../../core/series.js';
import type { Analysis } from '../analysis.js';
import { backtestLength, estimateLatest } from '../nowcast/estimate.js';
import { horizonNote } from '../nowcast/horizon-note.js';
import { TRAINING_VINTAGES } from '../nowcast/project.js';
import { Scoreboard } from '../nowcast/scoreboard.js';
import { type Estimate, estimatesOf, estimateTable, NOWCAST_VIEWS, scoreTable } from '../nowcast/tables.js';
import { readVintage, type Vintage, type VintageRef, vintagesAmong } from '../nowcast/vintages.js';

/** A nowcast needs this many pairs of vintages that end one step apart. */
const PAIRS_NEEDED = 3;
/** The first version of the analyses whose scores have today's columns. */
const SCORES_SINCE_VERSION = 3;

/** Makes the nowcast of an edition from a bounded number of the vintages before it, and brings the score up to date. */
function compute(stored: StoredResults): TableWindow[] {
  const [{ id, lastDay, cadence, isLevel, horizon }] = stored.editions().slice(-1);
  if (cadence === null || lastDay === null) return [];
  const steps = stepsOf({ cadence, horizon });
  // A file that is read at another cadence is another series. But release 0.1 took every series for a daily one.
  const past = stored.editions().filter((one) => one.id < id && (one.cadence === cadence || one.analysesVersion === 1));
  const refs = vintagesAmong(past);
  const lastDays = new Set([lastDay, ...refs.map((ref) => ref.lastDay)]);
  if ([...lastDays].filter((day) => lastDays.has(day + steps.days)).length < PAIRS_NEEDED) return [];

  // A vintage is read to two weeks past the horizon. After a gap it is read further back, to cover every date that has
  // settled since the vintage before.
  const read = (ref: VintageRef): Vintage => {
    const dayBefore = refs.findLast((other) => other.lastDay < ref.lastDay)?.lastDay ?? Math.min(lastDay, ref.lastDay);
    const depth = horizon + Math.max(2 * steps.perWeek, Math.ceil((ref.lastDay - dayBefore) / steps.days));
    return readVintage(stored, ref, depth, steps, isLevel);
  };
  const earlier = refs
    .filter((ref) => ref.lastDay < lastDay)
    .slice(-TRAINING_VINTAGES - backtestLength(steps))
    .map(read);
  const replaced = refs.filter((ref) => ref.lastDay === lastDay).map(read);
  // Later vintages exist only if the source has gone back to an older file. They hold its estimates' settled values.
  const later = refs
    .filter((ref) => ref.lastDay > lastDay)
    .slice(0, horizon)
    .map(read);
  const own = read({ edition: id, lastDay });

  const estimates = estimatesOf(stored, id, () => estimateLatest([...earlier, own], steps, isLevel, stored.cached));
  const tested = backtestLength(steps);
  const farBack = readVintage(stored, own, tested + horizon + 1, steps, isLevel);
  const note = horizonNote(earlier.slice(-tested), farBack, steps);
  if (note) stored.note('horizon', note);

  // The score carries over from the edition before, or else is counted anew from all the vintages.
  const [previous] = past.slice(-1);
  const canCarryOver = previous.horizon === horizon && previous.analysesVersion >= SCORES_SINCE_VERSION;
  const board = new Scoreboard(canCarryOver ? stored.rows(scoreTable, previous.id) : [], steps);
  for (const [at, { edition }] of canCarryOver ? [] : refs.entries()) {
    board.count(1, stored.rows(estimateTable, edition), refs.slice(at + 1, at + 1 + horizon).map(read));
  }
  const reachesHorizonNow = ({ day }: Estimate): boolean => {
    const due = day + horizon * steps.days;
    return due <= lastDay && due > earlier[earlier.length - 1].lastDay;
  };
  const due = earlier.slice(-horizon).flatMap(({ edition }) => estimatesOf(stored, edition).filter(reachesHorizonNow));
  const withdrawn = replaced.flatMap(({ edition }) => estimatesOf(stored, edition));
  board.count(-1, [...due, ...withdrawn], [...replaced, ...later]);
  board.count(1, [...due, ...estimates], [own, ...later]);
  return [estimateTable.edition(estimates), scoreTable.edition(board.scores)];
}

export const nowcast: Analysis = {
  views: NOWCAST_VIEWS,
  derivation: { reads: [estimateTable, scoreTable], writes: [estimateTable, scoreTable], compute },
};
