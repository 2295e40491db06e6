import type { Overview } from '../api-types.js';
import { el } from './dom.js';
import { selected } from './selection.js';
import type { View } from './views/view.js';

export function heading({ title, summary }: View): HTMLElement {
  return el('div', { id: 'heading' }, el('h1', {}, title), el('p', {}, summary));
}

/** What a reader must know before believing any chart. */
export function banners(shown: Overview): HTMLElement[] {
  const asOf = selected('as_of');
  const synthetic = shown.sources.filter((one) => one.synthetic).map(({ source }) => source);
  const which =
    synthetic.length === shown.sources.length ? 'All figures here' : `The figures of ${synthetic.join(', ')}`;
  const nothing = shown.sources.every(({ last_date }) => last_date === null)
    ? ' Nothing had been published by then: this picks editions, not the dates within them.'
    : '';
  const texts = {
    synthetic: synthetic.length > 0 && `Synthetic data. ${which} were made up by “epistream demo”.`,
    past:
      asOf && `You are looking at the past: the data as of ${/^\d+$/.test(asOf) ? 'edition ' : ''}${asOf}.${nothing}`,
  };
  return Object.entries(texts).flatMap(([id, text]) => (text ? [el('p', { id, className: 'banner' }, text)] : []));
}
