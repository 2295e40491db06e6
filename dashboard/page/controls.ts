import { el, seriesColour, swatch } from './dom.js';
import { type Changes, select } from './selection.js';

export interface Choice {
  readonly name: string;
  readonly label: string;
  readonly options: readonly string[];
  readonly value: string;
  readonly describe?: (option: string) => string;
  /** Selections that make no sense once this one changes. */
  readonly resets?: readonly string[];
}

export function controls(id: string, ...children: Array<HTMLElement | false>): HTMLElement {
  return el('div', { id, className: 'controls' }, ...children);
}

export function dropdown({ name, label, options, value, describe = String, resets = [] }: Choice): HTMLElement {
  const input = el(
    'select',
    { id: `choose-${name}` },
    ...options.map((option) => el('option', { value: option, defaultSelected: option === value }, describe(option))),
  );
  const cleared: Changes = Object.fromEntries(resets.map((other) => [other, undefined]));
  input.onchange = () => select({ ...cleared, [name]: input.value || undefined });
  return el('label', {}, label, input);
}

export function dayPicker(name: string, label: string, value: string, min = '', max = ''): HTMLElement {
  const input = el('input', { id: `choose-${name}`, type: 'date', defaultValue: value, min, max });
  // While a year is being typed, the field passes through years such as 0002 and 0020.
  input.onchange = () => {
    if (input.validity.valid && !input.value.startsWith('0')) select({ [name]: input.value || undefined });
  };
  return el('label', {}, label, input);
}

const folded = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** A search box that adds a place, and a chip that removes each chosen one. */
export function placePicker(places: readonly string[], chosen: readonly string[]): HTMLElement[] {
  const others = places.filter((place) => !chosen.includes(place));
  const input = el('input', { id: 'choose-place', type: 'search', placeholder: 'Type a name', autocomplete: 'off' });
  input.setAttribute('list', 'places');
  const add = (place: string | undefined): void => {
    if (place === undefined) return;
    input.value = '';
    select({ place: [...new Set([...chosen, place])] });
  };
  input.oninput = (event) => {
    // Typing must be free to pass through "Niger" on its way to "Nigeria"; a pick from the list is final.
    const isPick = !(event instanceof InputEvent) || event.inputType === 'insertReplacementText';
    if (isPick) add(others.find((place) => place === input.value));
  };
  input.onkeydown = (event) => {
    const typed = folded(input.value.trim());
    input.setCustomValidity('');
    if (event.key !== 'Enter' || typed === '') return;
    const match =
      places.find((place) => folded(place) === typed) ??
      others.find((place) => folded(place).startsWith(typed)) ??
      others.find((place) => folded(place).includes(typed));
    if (match === undefined) input.setCustomValidity('No place has that name');
    if (input.reportValidity()) add(match);
  };

  const chips = chosen.map((place, index) => {
    // An empty name stands for "none", since no name at all means "the suggested ones".
    const onclick = (): void => select({ place: chosen.length > 1 ? chosen.filter((other) => other !== place) : '' });
    const properties = { id: `chip-${index}`, type: 'button' as const, ariaLabel: `Remove ${place}`, onclick };
    return el('button', properties, swatch(seriesColour(index)), `${place} ×`);
  });
  const suggestions = el('datalist', { id: 'places' });
  for (const place of others) suggestions.append(el('option', { value: place }));
  return [el('label', {}, 'Add a place', input, suggestions), el('div', { className: 'chips' }, ...chips)];
}
