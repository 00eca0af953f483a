const OVERLAYS = '.menu, dialog';
/** Where the focus goes in what is left, best first. Never to a button that would remove something more. */
const LANDINGS = ['.cm-content, td[tabindex="0"]', '.cell-body :is(input, select)', '.fold', '.adders button'];

/** An element that has the focus, or is around the one that has, with the neighbour that could stand in for it. */
interface Step {
  readonly element: Element;
  readonly neighbours: readonly (Element | null)[];
}

let trail: readonly Step[] = [];

function remember({ target }: Event): void {
  const focused = target as Element;
  if (focused.closest(OVERLAYS)) return;
  const steps: Step[] = [];
  for (let element: Element | null = focused; element?.closest('main'); element = element.parentElement)
    steps.push({ element, neighbours: [element.nextElementSibling, element.previousElementSibling] });
  trail = steps;
}

function landing(): Element | undefined {
  const at = trail.findIndex(({ element }) => element.isConnected);
  if (at <= 0) return trail.at(0)?.element;
  const { element, neighbours } = trail[at - 1];
  const near = element.matches('.cell, .transaction') ? neighbours.filter((each) => each?.isConnected) : [];
  const landings = near.length ? LANDINGS.slice(2) : LANDINGS;
  for (const place of [...near, ...trail.slice(at).map((step) => step.element)]) {
    const found = landings.map((selector) => place?.querySelector(selector)).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

function restore(): void {
  if (document.activeElement !== document.body || document.querySelector('dialog[open]')) return;
  (landing() as HTMLElement | undefined)?.focus({ preventScroll: !trail[0].element.isConnected });
}

function changed(): void {
  if (document.activeElement !== document.body || !trail.length) return;
  // What replaces a removed element may still be drawing its insides.
  if (trail[0].element.isConnected) restore();
  else setTimeout(restore);
}

/** A browser drops the focus when its element is moved or removed. This gives it back, or to the nearest thing left. */
export function keepFocus(): void {
  addEventListener('focusin', remember);
  // A click on nothing lets go of the focus on purpose.
  addEventListener(
    'pointerdown',
    ({ target }) => {
      if (!(target as Element).closest(OVERLAYS) && !trail.at(0)?.element.contains(target as Element)) trail = [];
    },
    true,
  );
  new MutationObserver(changed).observe(document.body, { childList: true, subtree: true });
}
