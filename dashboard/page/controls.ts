import { el, seriesColour, swatch } from './dom.js';
import { folded } from './format.js';
import { type Changes, select, selected } from './selection.js';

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

/** An empty option leaves the URL. */
function pick({ name, resets = [] }: Pick<Choice, 'name' | 'resets'>, option: string, isAmendment = false): void {
  const cleared: Changes = Object.fromEntries(resets.map((other) => [other, undefined]));
  select({ ...cleared, [name]: option || undefined }, isAmendment);
}

export function dropdown(choice: Choice): HTMLElement {
  const { name, label, options, value, describe = String } = choice;
  const input = el(
    'select',
    { id: `choose-${name}`, name },
    ...options.map((option) => el('option', { value: option, defaultSelected: option === value }, describe(option))),
  );
  input.onchange = () => pick(choice, input.value);
  return el('label', {}, label, input);
}

/** For a few options, all in sight. */
export function switches(choice: Choice): HTMLElement {
  const { name, label, options, value, describe = String } = choice;
  const buttons = options.map((option) =>
    el(
      'button',
      {
        id: `${name}-${option}`,
        type: 'button',
        ariaPressed: String(option === value),
        onclick: () => pick(choice, option),
      },
      describe(option),
    ),
  );
  return el('fieldset', {}, el('legend', {}, label), el('div', { className: 'switches' }, ...buttons));
}

/** For more options than a list can hold. The first is at the right. */
export function slider(choice: Choice): HTMLElement {
  const { name, label, value, describe = String } = choice;
  const options = choice.options.toReversed();
  const input = el('input', { id: `choose-${name}`, type: 'range', max: String(options.length - 1) });
  const reading = el('span');
  const show = (): void => {
    input.ariaValueText = describe(options[input.valueAsNumber]);
    reading.textContent = `${label} ${input.ariaValueText}`;
  };
  input.defaultValue = String(options.indexOf(value));
  input.oninput = show;
  input.onchange = () => pick(choice, options[input.valueAsNumber]);
  show();
  return el('label', { className: 'wide' }, reading, input);
}

export function searchBox(name: string, label: string, resets: readonly string[]): HTMLElement {
  const defaultValue = selected(name) ?? '';
  const input = el('input', { id: `choose-${name}`, type: 'search', placeholder: 'Type a name', defaultValue });
  input.oninput = () => pick({ name, resets }, input.value, true);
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
    return el('button', { ...properties, name: 'place', value: place }, swatch(seriesColour(index)), `${place} ×`);
  });
  const suggestions = el('datalist', { id: 'places' });
  for (const place of others) suggestions.append(el('option', { value: place }));
  return [el('label', {}, 'Add a place', input, suggestions), el('div', { className: 'chips' }, ...chips)];
}
