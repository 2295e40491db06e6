import type { Overview } from '../api-types.js';
import { controls, dayPicker, dropdown } from './controls.js';
import { el } from './dom.js';
import { formatTime } from './format.js';
import { selected } from './selection.js';
import type { View } from './views/view.js';

/** A view's title beside the as-of picker. `latest` lists every edition, whichever is picked. */
export function heading(view: View, latest: Overview): HTMLElement {
  const asOf = selected('as_of') ?? '';
  const labels = new Map([['', 'Latest']]);
  for (const { id, source, published_at, status } of latest.editions.toReversed()) {
    if (status === 'done') labels.set(String(id), `${id}: ${source}, ${formatTime(published_at)}`);
  }
  if (!labels.has(asOf)) labels.set(asOf, asOf);
  const day = dayPicker('as_of', 'or the end of a day', /^\d{4}-\d\d-\d\d$/.test(asOf) ? asOf : '');
  day.querySelector('input')?.setAttribute('id', 'choose-as-of-day');
  const edition = dropdown({
    name: 'as_of',
    label: 'As of edition',
    options: [...labels.keys()],
    value: asOf,
    describe: (option) => labels.get(option) ?? option,
  });
  return el(
    'div',
    { id: 'heading', className: 'heading' },
    el('div', {}, el('h1', {}, view.title), el('p', {}, view.summary)),
    controls('as-of', edition, day),
  );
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
