import { html, nothing, render, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { icon } from './icons.ts';

export interface MenuItem {
  readonly label: string;
  /** Shown at the right: a code, a format or a key. */
  readonly hint?: string;
  readonly checked?: boolean;
  readonly disabled?: boolean;
  /** How far it is set in under the entries above it. */
  readonly depth?: number;
  readonly act: () => unknown;
}

/** A string is a heading, or a plain divider if it is empty. */
export type MenuEntry = MenuItem | string;

function place(menu: HTMLElement, anchor: Element): void {
  const { left, right, top, bottom } = anchor.getBoundingClientRect();
  const [above, below] = [top - 12, innerHeight - bottom - 12];
  const upward = menu.offsetHeight > below && above > below;
  menu.style.maxHeight = `${upward ? above : below}px`;
  menu.style.top = `${upward ? top - 4 - menu.offsetHeight : bottom + 4}px`;
  menu.style.left = `${Math.max(8, left + menu.offsetWidth > innerWidth - 8 ? right - menu.offsetWidth : left)}px`;
}

function moveFocus(menu: HTMLElement, event: KeyboardEvent): void {
  const items = [...menu.querySelectorAll<HTMLElement>('button:not(:disabled)')];
  const at = items.indexOf(document.activeElement as HTMLElement);
  const starting = [...items.slice(at + 1), ...items].find((item) =>
    item.innerText.toLowerCase().startsWith(event.key.toLowerCase()),
  );
  const next = {
    ArrowDown: items[(at + 1) % items.length],
    ArrowUp: items.at(at - 1),
    Home: items[0],
    End: items.at(-1),
  }[event.key];
  if (event.key === 'Tab') menu.hidePopover();
  else if (next) event.preventDefault();
  (next ?? (/^\S$/.test(event.key) ? starting : undefined))?.focus();
}

export function openMenu(anchor: Element, label: string, entries: readonly MenuEntry[]): void {
  const menu = Object.assign(document.createElement('div'), {
    popover: 'auto',
    role: 'menu',
    className: 'menu',
    ariaLabel: label,
  });
  const entry = (each: MenuEntry): TemplateResult => {
    if (typeof each === 'string')
      return each ? html`<div class="menu-heading" role="presentation">${each}</div>` : html`<hr />`;
    const act = (): void => (menu.hidePopover(), void each.act());
    return html`<button
      type="button"
      role=${each.checked === undefined ? 'menuitem' : 'menuitemradio'}
      aria-checked=${each.checked ?? nothing}
      ?disabled=${each.disabled}
      style=${styleMap({ '--depth': each.depth })}
      @click=${act}
    >
      <span class="menu-mark">${each.checked ? icon('check') : nothing}</span
      ><span>${each.label}</span>${each.hint ? html`<span class="menu-hint">${each.hint}</span>` : nothing}
    </button>`;
  };
  render(entries.map(entry), menu);
  // The page would scroll away from under it.
  const leave = ({ target }: Event): unknown => menu.contains(target as Node) || menu.hidePopover();
  addEventListener('wheel', leave, { passive: true });
  menu.addEventListener('toggle', ({ newState }) => {
    if (newState !== 'closed') return;
    removeEventListener('wheel', leave);
    menu.remove();
  });
  menu.addEventListener('keydown', (event) => moveFocus(menu, event));
  (anchor.closest('dialog') ?? document.body).append(menu);
  menu.showPopover();
  place(menu, anchor);
  (
    menu.querySelector<HTMLElement>('[aria-checked=true]') ?? menu.querySelector<HTMLElement>('button:not(:disabled)')
  )?.focus();
}

/** A button that opens a menu. Without `content` it shows three dots. */
export function menuButton(
  label: string,
  entries: () => readonly MenuEntry[],
  content?: unknown,
  look = '',
): TemplateResult {
  const open = ({ currentTarget }: Event): void => openMenu(currentTarget as Element, label, entries());
  if (content) return html`<button type="button" class=${look} aria-haspopup="menu" @click=${open}>${content}</button>`;
  return html`<button
    type="button"
    class="quiet square"
    aria-haspopup="menu"
    aria-label=${label}
    title=${label}
    @click=${open}
  >
    ${icon('ellipsis')}
  </button>`;
}
