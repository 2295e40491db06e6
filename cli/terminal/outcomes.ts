import { SOURCE } from '../../core/edition.js';
import type { Outcome } from '../../core/outcome.js';
import { counted, shellWord } from '../../core/wording.js';
import { DEFAULT_DATABASE } from '../../pipeline/default-database.js';

/** The sources that only complete others: the file that holds each, and what stays empty without it. */
const COMPLEMENTS = [
  {
    source: SOURCE.population,
    completes: [SOURCE.italyRegions, SOURCE.vaccineDoses, SOURCE.vaccineSummary],
    hint: 'without population, the rates per inhabitant and the coverage clusters are empty; popolazione-istat-regione-range.csv fills them',
  },
  {
    source: SOURCE.vaccineCentres,
    completes: [SOURCE.vaccineSummary],
    hint: 'without vaccine-centres, centres and daily_mean in doses_per_centre are empty; punti-somministrazione-tipologia.csv fills them',
  },
];

export function describeOutcome(outcome: Outcome): string {
  switch (outcome.kind) {
    case 'loaded': {
      const dates = outcome.firstDate ? `, ${outcome.firstDate} to ${outcome.lastDate}` : '';
      const revisions = outcome.revisions > 0 ? `, ${counted(outcome.revisions, 'revision')}` : '';
      return `${outcome.source}: edition ${outcome.edition} loaded, ${counted(outcome.rows, 'row')}${dates}${revisions}`;
    }
    case 'unchanged':
      return `${outcome.source}: unchanged since edition ${outcome.edition}, nothing to do`;
    case 'refused':
      return outcome.source === null ? `refused ${outcome.reason}` : `${outcome.source}: refused ${outcome.reason}`;
    case 'abandoned':
      return `${outcome.source}: edition abandoned, nothing of it is stored: ${outcome.reason}`;
  }
}

/** What is missing for the sources just replayed to have all their columns. */
export function missingComplements(replayed: readonly (string | null)[], stored: readonly string[]): string[] {
  return COMPLEMENTS.filter(
    ({ source, completes }) => !stored.includes(source) && completes.some((other) => replayed.includes(other)),
  ).map(({ hint }) => hint);
}

/** A command as the user can type it, which depends on how they started this one. */
export function commandLine(args: string, db = DEFAULT_DATABASE): string {
  const program = process.env.EPISTREAM_COMMAND ?? 'epistream';
  return `${program} ${args}${db === DEFAULT_DATABASE ? '' : ` --db ${shellWord(db)}`}`;
}
