import { endOfWeek } from '../../../core/calendar.js';
import { couldBeDateOrWeek } from '../../scanning/dates.js';
import { readWeek } from '../../scanning/weeks.js';
import { bestNamed, type ColumnProfile, mostly, type PartialGuess, type Sample } from './column-profile.js';

const DATE = /dat[aeu]|\bday|fecha|jour|ending/;
const WEEK = /week|woche|semaine|semana|settimana|\b[ek]?w\b|\bwk\b/;
const YEAR = /year|jahr|ann[oé]|año|\byr\b/;

/** A count of five digits could be a spreadsheet's date, so a column of numbers must be named like one. */
export function holdsDates({ texts, words, isNumeric }: ColumnProfile): boolean {
  return (!isNumeric || DATE.test(words)) && mostly(texts, couldBeDateOrWeek);
}

/** The columns that date each row, if there are any. */
export function guessTime(columns: readonly ColumnProfile[], sample: Sample): PartialGuess | undefined {
  // A column with a single date says when the file was made.
  const dates = columns
    .filter(holdsDates)
    .sort((one, other) => Number(other.texts.length > 1) - Number(one.texts.length > 1));
  const varying = dates.filter(({ texts }) => texts.length > 1);
  const date = bestNamed(varying, /^date$/, /\bend(ing)?\b/, /report|melde/) ?? dates[0];
  const weeks = columns.filter(
    ({ words, texts }) => WEEK.test(words) && mostly(texts, (text) => readWeek(text) !== undefined),
  );
  if (date && (varying.length > 0 || weeks.length === 0)) return { options: { date: date.name }, columns: [date] };

  const year = bestNamed(
    columns.filter(({ texts }) => mostly(texts, (text) => /^(19|20)\d\d$/.test(text))),
    YEAR,
  );
  const withYear = weeks.find(({ texts }) => mostly(texts, (text) => readWeek(text)?.year !== undefined));
  const week = withYear ?? (year && weeks[0]);
  if (!week) return undefined;
  const lacksIsoWeek = sample.some((cells) => {
    const spelled = readWeek(cells[week.column] ?? '');
    return spelled?.week === 53 && Number.isNaN(endOfWeek(spelled.year ?? Number(cells[year?.column ?? 0]), 53, 'iso'));
  });
  // Files of the United States' CDC number their weeks its way, and FluView's do not say so.
  const isMmwr = lacksIsoWeek || bestNamed(columns, /mmwr|epi ?week|^region type$/) !== undefined;
  return {
    options: { week: week.name, year: withYear ? undefined : year?.name, calendar: isMmwr ? 'mmwr' : undefined },
    columns: withYear || !year ? [week] : [week, year],
  };
}
