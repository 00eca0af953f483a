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
  element.addEventListener('mousedown', ({ target }) => target === element && close());
  document.body.append(element);
  redraw();
  element.showModal();
  return dialog;
}

export function doneButton({ close }: Dialog): TemplateResult {
  return html`<div class="buttons"><button type="button" class="primary" @click=${close}>Done</button></div>`;
}
