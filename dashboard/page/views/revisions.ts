import type { EditionSummary, Overview, PlaceList, SourceSummary } from '../../api-types.js';
import { getJson, getTable, localDataset } from '../api.js';
import { curves, type DailyRow } from '../charts/curves.js';
import { differences } from '../charts/differences.js';
import { controls, dropdown, slider } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { formatTime } from '../format.js';
import { Measure } from '../measure.js';
import { selectedOf } from '../selection.js';
import { compared } from './compared.js';
import { vintageFigure } from './vintages.js';

const MAX_LISTED_EDITIONS = 150;

type Revision = { place: string; old_value: number; new_value: number | null };

const sizeOf = ({ old_value, new_value }: Revision): number => Math.abs((new_value ?? 0) - old_value);

/** How one place's figures changed: over all recent editions, and between two. `finished` is newest first. */
export async function revisionBlocks(
  overview: Overview,
  summary: SourceSummary,
  finished: readonly EditionSummary[],
): Promise<{ placeControl: HTMLElement; blocks: HTMLElement[] }> {
  const { source } = summary;
  const measure = new Measure(summary);
  const labels = new Map(finished.map(({ id, published_at }) => [String(id), `${id} (${formatTime(published_at)})`]));
  const ids = [...labels.keys()];
  const edition = selectedOf('edition', ids, String((finished.find((one) => one.revisions > 0) ?? finished[0]).id));
  const earlier = selectedOf('versus', ids, ids[ids.indexOf(edition) + 1] ?? ids[0]);
  const [revisions, { places, highest }] = await Promise.all([
    getTable<Revision>('revision', { edition, limit: '5000' }),
    getJson<PlaceList>('places', { source }),
  ]);
  const largest = revisions.rows.toSorted((one, other) => sizeOf(other) - sizeOf(one))[0];
  const place = selectedOf('place', places, largest?.place ?? highest[0] ?? places[0]);
  const [vintages, now, before] = await Promise.all([
    vintageFigure(overview, summary, place),
    ...[edition, earlier].map((as_of) => getTable<DailyRow>('moving_average', { source, place, as_of })),
  ]);
  const days = compared(before.rows, now.rows);
  const pickEdition = (name: string, label: string, value: string): HTMLElement =>
    (ids.length > MAX_LISTED_EDITIONS ? slider : dropdown)({
      ...{ name, label, value, options: ids },
      describe: (id) => labels.get(id) ?? id,
    });

  const blocks = [
    vintages,
    controls(
      'comparison-controls',
      pickEdition('edition', 'Edition', edition),
      pickEdition('versus', 'Compared with', earlier),
    ),
    figure(overview, {
      id: 'two-editions',
      title: `${place} in two editions`,
      note: `${measure.isWeekly ? 'The weekly values' : 'The 7-day average (strong) and the daily values (faint)'}, as given by edition ${labels.get(edition)} and, dashed, by edition ${labels.get(earlier)}.`,
      sources: [source],
      data: localDataset(days, ['date', 'before', 'after', 'average_before', 'average_after']),
      draw: (_, width) =>
        curves(
          [
            { name: `Edition ${edition}`, colour: seriesColour(0), rows: now.rows },
            { name: `Edition ${earlier}`, colour: seriesColour(4), rows: before.rows, isDashed: true },
          ],
          { width, measure },
        ),
    }),
    figure(overview, {
      id: 'differences',
      title: `Where the two differ for ${place}`,
      note: `Each ${measure.step}’s value in edition ${edition}, less its value in edition ${earlier}, where both have one.`,
      sources: [source],
      data: localDataset(
        days.filter(({ difference }) => difference),
        ['date', 'before', 'after', 'difference'],
      ),
      empty: 'They agree wherever both have a value.',
      draw: (_, width) => differences(days, width, measure),
    }),
    figure(overview, {
      id: 'revisions',
      title: `What edition ${edition} revised`,
      note: 'Each value that differs from the edition before. An empty new value means that the row was removed.',
      sources: [source],
      data: revisions,
      empty: 'It changed no earlier value.',
    }),
  ];
  return { placeControl: dropdown({ name: 'place', label: 'Place', options: places, value: place }), blocks };
}
