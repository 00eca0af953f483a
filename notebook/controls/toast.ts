import { html, nothing, render } from 'lit';

let timer: ReturnType<typeof setTimeout> | undefined;

/** Says something briefly, aloud too, with an action such as Undo. */
export function toast(message: string, action?: { label: string; act: () => unknown }): void {
  const region = document.getElementById('toasts') as HTMLElement;
  const clear = (): void => void render(nothing, region);
  const button = action && html`<button type="button" @click=${() => (clear(), action.act())}>${action.label}</button>`;
  render(html`<div class="toast"><span>${message}</span>${button}</div>`, region);
  clearTimeout(timer);
  timer = setTimeout(clear, (action ? 8000 : 3000) + 40 * message.length);
}
