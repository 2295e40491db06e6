import type { StoredResults } from '../../core/derivation.js';
import type { TableWindow } from '../../core/result.js';
import { stepsOf } from '../../core/series.js';
import type { Analysis } from '../analysis.js';
import { estimateLatest, MEMORY } from '../nowcast/estimate.js';
import { Scoreboard } from '../nowcast/scoreboard.js';
import { type Estimate, estimateTable, NOWCAST_VIEWS, scoreTable } from '../nowcast/tables.js';
import { readVintage, type Vintage, type VintageRef, vintagesAmong } from '../nowcast/vintages.js';

const PAIRS_NEEDED = 3;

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

  const read = (ref: VintageRef): Vintage => {
    const before = refs.findLast((other) => other.lastDay < ref.lastDay);
    return readVintage(stored, ref, before?.lastDay ?? Math.min(lastDay, ref.lastDay), steps);
  };
  const earlier = refs
    .filter((ref) => ref.lastDay < lastDay)
    .slice(1 - MEMORY)
    .map(read);
  const replaced = refs.filter((ref) => ref.lastDay === lastDay).map(read);
  // There are later ones only after going back to an older file. Its estimates are judged by them.
  const later = refs
    .filter((ref) => ref.lastDay > lastDay)
    .slice(0, horizon)
    .map(read);
  const own = read({ edition: id, lastDay });

  const estimatesOf = ({ edition }: VintageRef): Estimate[] =>
    stored.cached(`estimates of ${edition}`, () =>
      edition === id
        ? estimateLatest([...earlier, own], steps, isLevel, stored.cached)
        : stored.rows(estimateTable, edition),
    );
  const reachesHorizonNow = ({ day }: Estimate): boolean => {
    const due = day + horizon * steps.days;
    return due <= lastDay && due > earlier[earlier.length - 1].lastDay;
  };
  const due = earlier.slice(-horizon).flatMap((vintage) => estimatesOf(vintage).filter(reachesHorizonNow));
  const board = new Scoreboard(stored.rows(scoreTable, past[past.length - 1].id), steps);
  board.count(-1, [...due, ...replaced.flatMap(estimatesOf)], [...replaced, ...later]);
  board.count(1, [...due, ...estimatesOf(own)], [own, ...later]);
  return [estimateTable.edition(estimatesOf(own)), scoreTable.edition(board.scores)];
}

export const nowcast: Analysis = {
  views: NOWCAST_VIEWS,
  derivation: { reads: [estimateTable, scoreTable], writes: [estimateTable, scoreTable], compute },
};
