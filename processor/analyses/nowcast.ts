import type { StoredResults } from '../../core/derivation.js';
import type { TableWindow } from '../../core/result.js';
import { stepsOf } from '../../core/series.js';
import type { Analysis } from '../analysis.js';
import { estimateLatest, recordOf } from '../nowcast/estimate.js';
import { horizonNote } from '../nowcast/horizon-note.js';
import { PRECEDENTS } from '../nowcast/project.js';
import { Scoreboard } from '../nowcast/scoreboard.js';
import { type Estimate, estimatesOf, estimateTable, NOWCAST_VIEWS, scoreTable } from '../nowcast/tables.js';
import { readVintage, type Vintage, type VintageRef, vintagesAmong } from '../nowcast/vintages.js';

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

  // Two weeks past the horizon, and further after a gap: back to every date that has reached the horizon since the vintage before.
  const read = (ref: VintageRef): Vintage => {
    const dayBefore = refs.findLast((other) => other.lastDay < ref.lastDay)?.lastDay ?? Math.min(lastDay, ref.lastDay);
    const depth = horizon + Math.max(2 * steps.perWeek, Math.ceil((ref.lastDay - dayBefore) / steps.days));
    return readVintage(stored, ref, depth, steps, isLevel);
  };
  const earlier = refs
    .filter((ref) => ref.lastDay < lastDay)
    .slice(-PRECEDENTS - recordOf(steps))
    .map(read);
  const replaced = refs.filter((ref) => ref.lastDay === lastDay).map(read);
  // There are later ones only after going back to an older file. Its estimates are judged by them.
  const later = refs
    .filter((ref) => ref.lastDay > lastDay)
    .slice(0, horizon)
    .map(read);
  const own = read({ edition: id, lastDay });

  const estimates = estimatesOf(stored, id, () => estimateLatest([...earlier, own], steps, isLevel, stored.cached));
  const depth = recordOf(steps) + horizon + 1;
  const note = horizonNote(earlier.slice(-recordOf(steps)), readVintage(stored, own, depth, steps, isLevel), steps);
  if (note) stored.note('horizon', note);

  const [previous] = past.slice(-1);
  const canGoOn = previous.horizon === horizon && previous.analysesVersion >= SCORES_SINCE_VERSION;
  const board = new Scoreboard(canGoOn ? stored.rows(scoreTable, previous.id) : [], steps);
  for (const [at, { edition }] of canGoOn ? [] : refs.entries()) {
    board.count(1, stored.rows(estimateTable, edition), refs.slice(at + 1, at + 1 + horizon).map(read));
  }
  const reachesHorizonNow = ({ day }: Estimate): boolean => {
    const due = day + horizon * steps.days;
    return due <= lastDay && due > earlier[earlier.length - 1].lastDay;
  };
  const due = earlier.slice(-horizon).flatMap(({ edition }) => estimatesOf(stored, edition).filter(reachesHorizonNow));
  board.count(
    -1,
    [...due, ...replaced.flatMap(({ edition }) => estimatesOf(stored, edition))],
    [...replaced, ...later],
  );
  board.count(1, [...due, ...estimates], [own, ...later]);
  return [estimateTable.edition(estimates), scoreTable.edition(board.scores)];
}

export const nowcast: Analysis = {
  views: NOWCAST_VIEWS,
  derivation: { reads: [estimateTable, scoreTable], writes: [estimateTable, scoreTable], compute },
};
