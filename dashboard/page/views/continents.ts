import { max, min } from 'simple-statistics';
import type { Overview, SourceSummary } from '../../api-types.js';
import { distinct, getTable } from '../api.js';
import { band, type WeekRange } from '../charts/band.js';
import { panels } from '../charts/plot.js';
import { controls } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { notLoaded } from '../not-loaded.js';
import { choose, chooseSource } from './choices.js';
import type { View } from './view.js';

type ContinentWeek = WeekRange & { source: string; continent: string };

const withContinents = ({ sources }: Overview): SourceSummary[] => sources.filter((one) => one.has_continents);

export const continents: View = {
  name: 'continents',
  title: 'Continents',
  summary: 'Week by week, the 100 places with the steepest trend, summed by continent.',
  isLive: true,
  sources: withContinents,
  showsOneSource: true,
  async render(overview) {
    const sources = withContinents(overview);
    if (sources.length === 0) {
      return [
        notLoaded(overview, {
          title: 'No continents',
          needs: 'a source whose places have continents',
          command: 'epistream replay ecdc',
        }),
      ];
    }
    const { summary, value: source, control: sourceControl } = chooseSource(sources);
    const axes = choose('axes', 'Vertical axes', ['own', 'shared'], (option) =>
      option === 'own' ? 'Each its own' : 'The same for all',
    );
    const weeks = await getTable<ContinentWeek>('continent_week', { source });
    const unit = summary.unit ?? 'values';
    const shared =
      axes.value === 'shared' ? [min(weeks.rows.map((row) => row.min)), max(weeks.rows.map((row) => row.max))] : [];

    return [
      controls('continent-controls', sourceControl, axes.control),
      figure(overview, {
        id: 'continent-weeks',
        title: `Daily ${unit} by continent`,
        note: 'Summed over the 100 places with the steepest trend. The line is the week’s mean per day. The band runs from its lowest day to its highest.',
        sources: [source],
        data: weeks,
        draw: (rows, width) =>
          panels(distinct(rows, (row) => row.continent).sort(), width, 300, (name, panelWidth, index) =>
            band(
              rows.filter(({ continent }) => continent === name),
              {
                width: panelWidth,
                unit,
                shared,
                extent: [rows[0].week, rows[rows.length - 1].week],
                colour: seriesColour(index),
              },
            ),
          ),
      }),
    ];
  },
};
