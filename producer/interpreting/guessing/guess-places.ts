import { distinctIn, looksLikeTotal, tellingColumns } from '../telling-columns.js';
import { bestNamed, type ColumnProfile, cellsUnder, type PartialGuess, type Sample } from './column-profile.js';

export const PLACE_NAME =
  /countr|state\b|region|count(y|ies)|provin|location|place|town|city|district|area|jurisd|admin|land\b|kreis|canton|comune|municip|entity|\bgeo|\bdep\b/;
export const CODE_NAME = /\b(u?id|code\d?|fips|iso\d?|codice|key|abbreviation)\b/;
/** Such a column says what each row counts, so its kinds are not to be added. */
const METRIC_NAME = /metric|indicator|measure|variable|type|outcome|pathogen|disease|status/;

export type ValueKind = 'counts' | 'levels' | 'line list';

export interface PlacesGuess extends PartialGuess {
  /** The records that pass the guessed `--where`. */
  readonly kept: Sample;
}

/** The columns that name the places, and what to do with any others that split a place's date into several rows. */
export function guessPlaces(
  labels: readonly ColumnProfile[],
  time: readonly ColumnProfile[],
  sample: Sample,
  values: ValueKind,
): PlacesGuess {
  const main = mainPlace(labels, values);
  const places = main ? [main] : [];
  const totalPlace = main?.texts.find(looksLikeTotal);
  if (values === 'line list') return { options: { place: main?.name, totalPlace }, columns: places, kept: sample };

  const records = sample.map((cells) => ({ group: cellsUnder([...time, ...places], cells), cells }));
  const telling = tellingColumns(
    records,
    labels.filter(({ words }) => !CODE_NAME.test(words)).map(({ column }) => column),
  );
  const strata = labels.filter(({ column }) => telling.includes(column));
  const where: string[] = [];
  let kept = sample;
  let sum = values === 'counts' && distinctIn(records, telling) < 0.99 * records.length;
  for (const stratum of strata) {
    const kind = stratum.texts.find(looksLikeTotal) ?? (METRIC_NAME.test(stratum.words) ? stratum.texts[0] : undefined);
    if (kind !== undefined) {
      where.push(`${stratum.name}=${kind}`);
      kept = kept.filter((cells) => cells[stratum.column] === kind);
    } else if (PLACE_NAME.test(stratum.words) || values === 'levels') places.push(stratum);
    else sum = true;
  }
  return {
    options: { place: places.map(({ name }) => name), where, sum, totalPlace },
    columns: [...places, ...strata],
    kept,
  };
}

/** Names are preferred to codes, and a column that varies to one that does not. */
function mainPlace(labels: readonly ColumnProfile[], values: ValueKind): ColumnProfile | undefined {
  const names = labels.filter(
    ({ isNumeric, words }) => !isNumeric && !CODE_NAME.test(words) && !METRIC_NAME.test(words),
  );
  const varies = ({ texts }: ColumnProfile): boolean => texts.length > 1;
  const named = [names.filter(varies), names, labels.filter(varies)].flatMap(
    (some) => bestNamed(some, PLACE_NAME) ?? [],
  );
  // In a line list, any other column of words is more likely a name or a note.
  return named[0] ?? (values === 'line list' ? undefined : names[0]);
}
