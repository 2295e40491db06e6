/** Why the page is drawn: the reader chose something, went back or forward, or the data or the window changed. */
export type Cause = 'choice' | 'history' | 'data';

/** The control that must stay in the page: replacing it would close its list, or lose what is being typed. */
function controlInUse(cause: Cause): Element | undefined {
  const focused = document.activeElement;
  const selector = { data: 'select, input', choice: 'input[type=date], #choose-search', history: ':not(*)' }[cause];
  return focused?.matches(selector) ? focused : undefined;
}

/** Replaces all of `old` but the control within it. */
function replaceAround(control: Element, old: Element, fresh: Element): void {
  if (old === control) {
    if (!old.isEqualNode(fresh)) old.replaceChildren(...fresh.children);
  } else if (old.contains(control) && old.children.length === fresh.children.length) {
    const pairs = [...old.children].map((child, index) => [child, fresh.children[index]]);
    for (const [oldChild, freshChild] of pairs) replaceAround(control, oldChild, freshChild);
  } else if (!old.isEqualNode(fresh)) {
    old.replaceWith(fresh);
  }
}

/** Replaces a block, keeping what the reader has done in it that is not in the URL. */
function replaceBlock(old: Element, fresh: Element): void {
  const [oldDraft, freshDraft] = [old, fresh].map((block) => block.querySelector('textarea'));
  if (oldDraft && freshDraft?.defaultValue === oldDraft.defaultValue) freshDraft.value = oldDraft.value;
  const scrolled = old.querySelector('.scroller')?.scrollTop;
  if (old.querySelector('details[open]')) {
    fresh.querySelector('details')?.toggleAttribute('open', true);
    fresh.querySelector('details')?.dispatchEvent(new Event('toggle'));
  }
  old.replaceWith(fresh);
  fresh.querySelector('.scroller')?.scrollTo({ top: scrolled });
}

/** Makes `blocks` the children of `parent`, with the focus where it was. */
export function patch(parent: Element, blocks: readonly Element[], cause: Cause): void {
  const focusedId = document.activeElement?.id;
  const control = controlInUse(cause);
  const olds = [...parent.children];
  blocks.forEach((fresh, index) => {
    const old = olds[index];
    if (old === fresh) return;
    if (!old) parent.append(fresh);
    else if (old.id !== fresh.id) old.replaceWith(fresh);
    else if (control && old.contains(control)) replaceAround(control, old, fresh);
    // A button replaced between its press and its release would lose the click.
    else if (cause !== 'data' || old.querySelector('svg') || !old.isEqualNode(fresh)) replaceBlock(old, fresh);
  });
  for (const surplus of olds.slice(blocks.length)) surplus.remove();
  if (!focusedId || document.activeElement?.id === focusedId) return;
  const fallback = focusedId.startsWith('chip-') ? document.getElementById('choose-place') : null;
  (document.getElementById(focusedId) ?? fallback)?.focus({ preventScroll: true });
}
