import type { Overview, SourceSummary } from '../../api-types.js';
import { feedOffer, notLoaded } from '../not-loaded.js';
import { selected } from '../selection.js';

export interface View {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** Whether it is drawn again when the database changes. */
  readonly isLive: boolean;
  /** The loaded sources that it can show. */
  sources(overview: Overview): readonly SourceSummary[];
  /** Whether the reader picks one of them. */
  readonly showsOneSource: boolean;
  /** Each block needs an id that is the same from one drawing to the next. */
  render(overview: Overview): Promise<HTMLElement[]>;
}

export function selectedSource(sources: readonly SourceSummary[]): SourceSummary {
  return sources.find(({ source }) => source === selected('source')) ?? sources[0];
}

export function sourcesOnShow(view: View, overview: Overview): readonly SourceSummary[] {
  const sources = view.sources(overview);
  return view.showsOneSource && sources.length > 0 ? [selectedSource(sources)] : sources;
}

export const seriesOf = (overview: Overview): SourceSummary[] => overview.sources.filter(({ is_series }) => is_series);

export function noSeries(overview: Overview): HTMLElement[] {
  const missing = { title: 'No series', needs: 'a source of values by place', command: 'epistream feeds' };
  return [selected('as_of') ? notLoaded(overview, missing) : feedOffer(overview)];
}
