import type { Overview } from '../api-types.js';
import { el } from './dom.js';
import { linkTo, queryString, selected } from './selection.js';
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
  const banner = (id: string, ...content: Array<string | HTMLElement>): HTMLElement =>
    el('p', { id, className: 'banner' }, ...content);
  const all: HTMLElement[] = [];
  if (synthetic.length > 0) all.push(banner('synthetic', `Synthetic data. ${which} were made up by “epistream demo”.`));
  if (asOf) {
    const text = `You are looking at the past: the data as of ${/^\d+$/.test(asOf) ? 'edition ' : ''}${asOf}.${nothing} `;
    all.push(banner('past', text, backToLatest()));
  }
  return all;
}

export function backToLatest(): HTMLElement {
  return linkTo(queryString({ as_of: undefined }, location.search), 'Back to the latest');
}
