type Child = Node | string | false | null | undefined;

/** Makes an element. Strings become text nodes, never markup, which is what keeps users' text harmless. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export function seriesColour(index: number): string {
  return `var(--series-${index % 10})`;
}

/** A paint for places that have no figure. The chart that uses it defines it. */
export const HATCHED = 'url(#hatched)';

export function swatch(colour: string): HTMLElement {
  const element = el('span', { className: 'swatch' });
  element.style.background = colour === HATCHED ? 'var(--hatched)' : colour;
  return element;
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Readonly<Record<string, string | number>>,
  ...children: Array<Node | string>
): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
