import { dateOf } from '../../core/calendar.js';
import { asFlags } from '../../core/remedy.js';
import { counted, grouped, listed } from '../../core/wording.js';
import type { Conflicts } from '../ordering/conflicts.js';
import type { EditionSummary } from '../ordering/read-edition.js';
import type { Reading } from '../ordering/read-rows.js';
import { Refusal } from '../refusal.js';
import { dateInName } from '../scanning/dates.js';
import type { Column } from './columns.js';
import { type Finding, quoted, type Test } from './finding.js';
import { SEE_ISSUES } from './reading-tests.js';
import { type Differences, differencesAmong } from './telling-columns.js';
import { nameOfValues } from './value-tests.js';
import { LEVEL, LIKE_TOTAL, METRIC, PLACE, STRATUM } from './vocabulary.js';

const FEWEST_REFUSED = 5;
const MAX_CONFLICT_PERCENT = 1;

/** A refusal that keeps its finding, for the suggestion. */
export class Conflicting extends Refusal {
  constructor(
    location: string,
    cause: string,
    readonly finding: Omit<Finding, 'kind'>,
  ) {
    super(
      location,
      `${cause}. ${finding.text}`,
      finding.mend && { options: finding.mend, advice: `. ${finding.text}` },
    );
  }
}

/** Many rows for one place and date mean that the file has a dimension that the options do not mention. */
export function refuseIfConflicting(reading: Reading & Pick<EditionSummary, 'census'>): void {
  const { conflicts } = reading.census;
  const {
    files,
    rows,
    draft: { options },
  } = reading;
  const { count, samples } = conflicts;
  const areMany = count >= FEWEST_REFUSED && count * 100 > rows.added * MAX_CONFLICT_PERCENT;
  if (!files[0].layout.isOwn || options.keepLast || !(areMany || (options.strict && count > 0))) return;
  const [{ day, key, rows: example }] = samples;
  const [one, other] = [example[0], example.find(({ value }) => value !== example[0].value) ?? example[1]].map(
    ({ line }) => rows.locate(line),
  );
  const lines =
    one.fileIndex === other.fileIndex
      ? `lines ${one.line} and ${other.line}`
      : `line ${other.line}, and line ${one.line} of ${one.file},`;
  const cause =
    `${grouped(count)} of ${counted(rows.added, 'row')} ${count === 1 ? 'has' : 'have'} another value than a row of ` +
    `the same place and date${areMany ? '' : ', and --strict allows none'}: ${lines} are both ${rows.keys[key].place} on ${dateOf(day)}`;
  throw new Conflicting(files[other.fileIndex].input.location, cause, waysOut(reading, conflicts));
}

/** Too few repeats to refuse the file for. */
export const replaced: Test<EditionSummary> = (summary) => {
  const { conflicts } = summary.census;
  if (conflicts.replaced === 0 || summary.draft.options.keepLast || summary.draft.options.reportDate) return false;
  const seen = `${counted(conflicts.replaced, 'row')} replaced by a later row for the same place and date ${SEE_ISSUES}`;
  const ways = summary.files[0].layout.isOwn ? waysOut(summary, conflicts) : undefined;
  return ways?.mend || ways?.question ? { ...ways, text: `${seen}. ${ways.text}` } : seen;
};

/** All the versions of an input have the same files, which are searched only for the first that is refused. */
const searched = new WeakMap<Reading['files'], Differences>();

function waysOut(reading: Reading, { samples: conflicting, repeats }: Conflicts): Omit<Finding, 'kind'> {
  const {
    files,
    rows,
    draft: { options },
  } = reading;
  const samples = conflicting.length > 0 ? conflicting : repeats;
  const [first, fileIndex] = [0, -1].map((at) => rows.locate(samples[0].rows.at(at)?.line ?? 0).fileIndex);
  if (
    first !== fileIndex &&
    new Set(files.map(({ input }) => dateInName(input.name) ?? files[0].input.name)).size > 1
  ) {
    return {
      text: "The files' names have dates: if each is an edition, add --edition-per-file",
      mend: { editionPerFile: true },
    };
  }
  const differences = searched.get(files) ?? differencesAmong(reading, samples, fileIndex);
  searched.set(files, differences);
  const { columns, version, areIncrements, areEnough } = differences;
  const keepLast = '--keep-last to take the last';
  if (columns.length === 0) return { text: `No column tells them apart, for --place or --where. Add ${keepLast}` };
  const differ = `differ in ${listed(columns.map(({ name, texts }) => `${name} (${quoted(texts)})`))}`;
  if (version && (options.editionColumn ?? options.reportDate) === undefined) {
    const [published, reported] = [{ editionColumn: version.name }, { reportDate: version.name }];
    const text = `They ${differ}. If that says when each row was published, add ${asFlags(published)}; if each row adds late reports, ${asFlags(reported)}`;
    return areIncrements
      ? { text, mend: { ...reported, sum: true }, addsOver: columns.map(({ name }) => name) }
      : { text, mend: published };
  }

  const isSummable = !options.level && !nameOfValues(options, LEVEL) && columns.every(({ kind }) => kind !== 'dates');
  const total = columns.map(totalIn).find(Boolean);
  const caveat = total ? ` (which counts twice if "${total}" holds the others)` : '';
  const merge = `${isSummable ? `--sum to add over ${listed(columns.map(({ name }) => name))}${caveat}, or ` : ''}${keepLast}`;
  const apart = asFlags({ place: columns.map(({ name }) => name) });
  const oneKind = asFlags({ where: columns.map((column) => `${column.name}=${totalIn(column) ?? column.texts[0]}`) });
  const text = areEnough
    ? `They ${differ}. Add ${apart} to keep them apart, ${oneKind} to keep one kind, ${merge}`
    : `Some ${differ}, but others in nothing that --place or --where could use. Add ${merge}`;
  const areCounts = isSummable && samples.every((sample) => sample.rows.every(({ value }) => Number.isInteger(value)));
  return { text, ...likeliestWay(columns, options.place !== undefined, areCounts) };
}

const totalIn = ({ texts }: Column): string | undefined => texts.find((text) => LIKE_TOTAL.test(text));

/** Deals with the column that is clearest. A further trial shows what the others still call for. */
function likeliestWay(columns: readonly Column[], hasPlace: boolean, areCounts: boolean): Partial<Finding> {
  const ask = ({ name, texts }: Column): Partial<Finding> => ({
    question: { option: 'where', column: name, candidates: texts },
  });
  const [metric] = columns.filter(({ words }) => METRIC.test(words)).sort((a, b) => a.texts.length - b.texts.length);
  if (metric) return ask(metric);
  const place = columns.find(({ words }) => PLACE.test(words) || (!hasPlace && columns.length === 1));
  if (place && place.kind !== 'dates') return { mend: { place: [place.name] } };
  const withTotal = columns.find(totalIn);
  if (withTotal) return { mend: { where: [`${withTotal.name}=${totalIn(withTotal)}`] } };
  const unclear = columns.find(({ words }) => !STRATUM.test(words));
  if (unclear) return ask(unclear);
  const names = columns.map(({ name }) => name);
  return areCounts ? { mend: { sum: true }, addsOver: names } : { mend: { place: names } };
}
