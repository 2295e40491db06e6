import type { Overview } from '../../api-types.js';
import { chooseSource } from './choices.js';
import { noSeries, type View } from './view.js';

interface SeriesView extends Pick<View, 'name' | 'title' | 'summary'> {
  render(overview: Overview, source: ReturnType<typeof chooseSource>): Promise<HTMLElement[]>;
}

const sources: View['sources'] = (overview) => overview.sources.filter(({ is_series }) => is_series);

/** A view of the one series that the reader picks. */
export function seriesView(view: SeriesView): View {
  return {
    ...view,
    isLive: true,
    sources,
    showsOneSource: true,
    render: async (overview) =>
      sources(overview).length > 0 ? view.render(overview, chooseSource(sources(overview))) : noSeries(overview),
  };
}
