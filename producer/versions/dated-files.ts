import type { Day } from '../../core/calendar.js';
import { entryOf, groupBy } from '../../core/collections.js';
import { Failure } from '../../core/failure.js';
import { refuseIfConflicting } from '../advice/repeated-rows.js';
import type { InputFile } from '../fetching/input-file.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { DATE_FORMATS, planned, Spelling } from '../interpreting/spelling.js';
import { startOfDay } from '../interpreting/version-reader.js';
import { withBlockStore } from '../ordering/block-store.js';
import { EditionRows } from '../ordering/edition-rows.js';
import { type Grid, gridOf } from '../ordering/grid.js';
import { readEdition } from '../ordering/read-edition.js';
import { readRows } from '../ordering/read-rows.js';
import { Refusal } from '../refusal.js';
import { decideDateOrder } from '../scanning/conventions.js';
import { dateInName, readDate } from '../scanning/dates.js';
import { RhythmTally } from './rhythm-tally.js';
import type { Versions } from './versions.js';

/** A version for each date in the names of the files, of that date's files alone. */
export async function datedFiles(whole: EditionDraft, job: EditionJob): Promise<Versions> {
  const dayOf = daysOfNames(whole);
  const [files, unread] = [
    groupBy(whole.files, ({ input }) => dayOf(input)),
    groupBy(whole.unread, ({ input }) => dayOf(input)),
  ];
  const days = [...new Set([...files.keys(), ...unread.keys()])].sort((one, other) => one - other);
  const draftOf = (day: Day): EditionDraft => ({
    ...whole,
    files: files.get(day) ?? [],
    options: { ...whole.options, publishedAt: whole.options.publishedAt ?? startOfDay(day) },
  });
  const spelling = new Spelling(await planned(whole.files), whole.options);
  const { cadence, sum, count } = whole.options;
  // Without --cadence, or where days may have to be added up into weeks, only the dates of all the files can tell.
  const needsAllDates =
    whole.files[0].layout.isOwn && (cadence === undefined || (cadence === 'weekly' && (sum || count)));
  const grid = needsAllDates ? await gridOfAll([...files.keys()].map(draftOf), spelling, job) : undefined;
  return {
    times: days.map(startOfDay),
    notes: [],
    async read(index, store) {
      const [faulty] = unread.get(days[index]) ?? [];
      if (faulty) throw faulty.refusal;
      const draft = draftOf(days[index]);
      const edition = await readEdition(draft, store, job, { spelling, grid });
      refuseIfConflicting(edition.summary);
      return { draft, edition };
    },
  };
}

/** Day first or month first is decided once for all the names. */
function daysOfNames({ files, unread, options }: EditionDraft): (file: InputFile) => Day {
  const inputs = [...files, ...unread].map(({ input }) => input);
  const textOf = ({ name }: InputFile): string => dateInName(name) ?? '';
  const verdict = decideDateOrder(inputs.map(textOf), options.dateFormat);
  return (file) => {
    const reading = readDate(textOf(file));
    if (typeof reading === 'number') return reading;
    if (verdict.kind === 'decided' && !Number.isNaN(reading[verdict.choice])) return reading[verdict.choice];
    const way = `Name the files year first, or add --date-format ${DATE_FORMATS.dmy} or ${DATE_FORMATS.mdy}`;
    throw new Refusal(
      file.location,
      `the names of the files do not tell whether the day or the month comes first. ${way}`,
    );
  };
}

async function gridOfAll(
  drafts: readonly EditionDraft[],
  spelling: Spelling,
  job: EditionJob,
): Promise<Grid | undefined> {
  const tally = new RhythmTally();
  const places = new Map<string, number>();
  for (const draft of drafts) {
    await withBlockStore(async (store) => {
      const { rows } = await readRows(
        draft,
        (measures, setting) => new EditionRows(measures, setting, store),
        job,
        spelling,
      );
      const ids = rows.keys.map(({ place }) => entryOf(places, place, () => places.size));
      tally.hasWeeks ||= rows.hasWeeks;
      for (const day of rows.close()) for (const key of rows.sorter.read(day).keys) tally.add(day, ids[key]);
    }).catch((error: unknown) => {
      // A faulty version does not count here, and is reported when it is loaded.
      if (!(error instanceof Failure)) throw error;
    });
  }
  return tally.rows > 0 ? gridOf(tally, drafts[0].options) : undefined;
}
