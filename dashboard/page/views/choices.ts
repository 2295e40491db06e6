import type { SourceSummary } from '../../api-types.js';
import { dropdown, switches } from '../controls.js';
import { seriesColour } from '../dom.js';
import { formatMonth } from '../format.js';
import { selectedOf } from '../selection.js';
import { selectedSource } from './view.js';

/** A selection, and the control that changes it. */
export interface Chosen {
  readonly value: string;
  readonly control: HTMLElement;
}

export const METHODS = ['optimal', 'kmeans++', 'lloyd', 'bisecting'];

export function choose(
  name: string,
  label: string,
  options: readonly string[],
  describe?: (option: string) => string,
): Chosen {
  const value = selectedOf(name, options);
  return { value, control: dropdown({ name, label, options, value, describe }) };
}

/** One of a few options, given with their labels. */
export function chooseSwitch(name: string, label: string, labels: Readonly<Record<string, string>>): Chosen {
  const options = Object.keys(labels);
  const value = selectedOf(name, options);
  return { value, control: switches({ name, label, options, value, describe: (option) => labels[option] }) };
}

export function chooseSource(sources: readonly SourceSummary[]): Chosen & { readonly summary: SourceSummary } {
  const summary = selectedSource(sources);
  const labels = new Map(sources.map(({ source, title }) => [source, title ? `${source}: ${title}` : source]));
  const control = dropdown({
    ...{ name: 'source', label: 'Source', options: [...labels.keys()], value: summary.source },
    describe: (source) => labels.get(source) ?? source,
    resets: ['place', 'day', 'month', 'from', 'to', 'search', 'trend', 'rows'],
  });
  return { summary, value: summary.source, control };
}

/** The default is the newest of the `preferred`, so it follows a replay. With no months yet, it matches no row. */
export function chooseMonth(months: readonly string[], preferred: readonly string[]): Chosen {
  const options = [...new Set(months)].sort().reverse();
  const value = selectedOf('month', options, options.find((month) => preferred.includes(month)) ?? options[0] ?? '');
  const control = dropdown({ name: 'month', label: 'Month', options, value, describe: formatMonth });
  control.hidden = value === '';
  return { value, control };
}

export function chooseMethod(): Chosen {
  return choose('method', 'Clustering method', METHODS);
}

export function clusterColour(cluster: number): string {
  return seriesColour(cluster - 1);
}

export function clusterLegend(rows: ReadonlyArray<{ readonly cluster: number }>): Array<[string, string]> {
  const clusters = [...new Set(rows.map(({ cluster }) => cluster))].sort((left, right) => right - left);
  return clusters.map((cluster) => [`Cluster ${cluster}`, clusterColour(cluster)]);
}
