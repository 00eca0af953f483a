import { html, render, type TemplateResult } from 'lit';
import type { Session } from '../session/session.ts';
import { iconButton } from './icons.ts';

export interface Dialog {
  readonly close: () => void;
  /** Draws the body again, after a change of its own state. */
  readonly redraw: () => void;
}

export interface DialogOptions {
  readonly title: string;
  readonly closed?: () => void;
  readonly size?: 'wide' | 'palette';
  /** The body follows this session. Returning nothing closes the dialog: its subject is gone. */
  readonly session?: Session;
  readonly body: (dialog: Dialog) => TemplateResult | undefined;
}

/** The dialog's own edge and scroll bar have the same target as its backdrop. */
function isOnBackdrop(element: Element, { target, clientX, clientY }: MouseEvent): boolean {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return target === element && (clientX < left || clientX > right || clientY < top || clientY > bottom);
}

/** Enter in a box means Done, as it would in a form. */
function finishOnEnter(event: KeyboardEvent): void {
  const done = (event.currentTarget as Element).querySelector<HTMLElement>('[data-done]');
  if (!done || event.key !== 'Enter' || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  // Leaving the box first reports its text.
  done.focus();
  done.click();
}

export function openDialog({ title, size, session, body, closed }: DialogOptions): Dialog {
  const element = document.createElement('dialog');
  const close = (): void => element.close();
  const redraw = (): void => {
    const content = body(dialog);
    if (!content) return close();
    render(
      html`<div class="dialog-body">${content}</div>
        <div class="dialog-title">
          <h2>${title}</h2>
          ${iconButton('x', 'Close', close)}
        </div>`,
      element,
    );
  };
  const dialog = { close, redraw };
  const unsubscribe = session?.subscribe(redraw);
  element.className = size ?? '';
  element.ariaLabel = title;
  element.addEventListener('close', () => (unsubscribe?.(), element.remove(), closed?.()));
  element.addEventListener('mousedown', (event) => isOnBackdrop(element, event) && close());
  element.addEventListener('keydown', finishOnEnter);
  document.body.append(element);
  redraw();
  element.showModal();
  return dialog;
}

export function doneButton({ close }: Dialog): TemplateResult {
  return html`<div class="buttons"><button type="button" class="primary" data-done @click=${close}>Done</button></div>`;
}
