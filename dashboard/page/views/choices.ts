import { dropdown } from '../controls.js';
import { seriesColour } from '../dom.js';
import { formatMonth } from '../format.js';
import { selectedOf } from '../selection.js';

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

export function chooseSource(options: readonly string[]): Chosen {
  const value = selectedOf('source', options);
  return {
    value,
    control: dropdown({ name: 'source', label: 'Source', options, value, resets: ['place', 'day', 'month'] }),
  };
}

/** Newest first, so that the default follows a replay. With no months yet, the value matches no row. */
export function chooseMonth(months: readonly string[]): Chosen {
  const { value = '', control } = choose('month', 'Month', [...new Set(months)].sort().reverse(), formatMonth);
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
