import type { Overview } from '../../api-types.js';
import { chooseSource } from './choices.js';
import { noSeries, seriesOf, type View } from './view.js';

interface SeriesView extends Pick<View, 'name' | 'title' | 'summary'>, Partial<Pick<View, 'sources'>> {
  render(overview: Overview, source: ReturnType<typeof chooseSource>): Promise<HTMLElement[]>;
}

/** A view of the one series that the reader picks. */
export function seriesView({ sources = seriesOf, ...view }: SeriesView): View {
  return {
    ...view,
    isLive: true,
    sources,
    showsOneSource: true,
    render: async (overview) =>
      sources(overview).length > 0 ? view.render(overview, chooseSource(sources(overview))) : noSeries(overview),
  };
}
