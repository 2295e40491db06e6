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

export function swatch(colour: string): HTMLElement {
  const element = el('span', { className: 'swatch' });
  element.style.background = colour;
  return element;
}

/** Brings `parent`'s children in line with `blocks`, leaving in place each one for which `keeps` says so. */
export function patch(
  parent: Element,
  blocks: readonly Element[],
  keeps: (old: Element, fresh: Element) => boolean,
): void {
  const focusedId = document.activeElement?.id;
  const old = [...parent.children];
  blocks.forEach((block, index) => {
    if (!old[index]) parent.append(block);
    else if (old[index].id !== block.id || !keeps(old[index], block)) old[index].replaceWith(block);
  });
  for (const surplus of old.slice(blocks.length)) surplus.remove();
  if (focusedId && document.activeElement?.id !== focusedId)
    document.getElementById(focusedId)?.focus({ preventScroll: true });
}
