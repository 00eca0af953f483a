import { html, type TemplateResult } from 'lit';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { failure } from './loaded.ts';

export interface FormOptions {
  readonly title: string;
  /** The label of the button that does it. */
  readonly submit: string;
  /** The label of the button that closes it. */
  readonly cancel?: string;
  readonly danger?: boolean;
  readonly size?: 'wide';
  /** Drawn again after every input, from state that the caller keeps. */
  readonly body: (dialog: Dialog) => unknown;
  /** If it throws, the dialog says why and stays open with all that was typed. */
  readonly act: () => unknown;
}

/** A box or a list reports its value with `change`, and drawing before that would put the old one back. */
export function redrawOnInput(redraw: () => void): (event: Event) => unknown {
  return ({ target }) => (target as Element).matches('select, [type=checkbox], [type=radio], [type=file]') || redraw();
}

/** Resolves when the dialog closes, with whether the act was done. */
export function formDialog({
  title,
  submit,
  cancel = 'Cancel',
  danger,
  size,
  body,
  act,
}: FormOptions): Promise<boolean> {
  let [isDone, isBusy] = [false, false];
  let thrown: unknown;
  let acting: Promise<void> | undefined;
  const send = async ({ close, redraw }: Dialog): Promise<void> => {
    [isBusy, thrown] = [true, undefined];
    redraw();
    try {
      await act();
      isDone = true;
      close();
    } catch (error) {
      [isBusy, thrown] = [false, error];
      redraw();
    }
  };
  const form = (dialog: Dialog): TemplateResult => {
    const submitted = (event: Event): void => {
      event.preventDefault();
      if (!isBusy) acting = send(dialog);
    };
    return html`<form
      aria-busy=${isBusy}
      @submit=${submitted}
      @input=${redrawOnInput(dialog.redraw)}
      @change=${dialog.redraw}
    >
      ${body(dialog)}${failure(thrown)}
      <div class="buttons">
        <button type="button" @click=${dialog.close}>${cancel}</button>
        <button class=${danger ? 'danger' : 'primary'} aria-disabled=${isBusy}>${submit}</button>
      </div>
    </form>`;
  };
  return new Promise((resolve) => {
    openDialog({ title, size, body: form, closed: () => void Promise.resolve(acting).then(() => resolve(isDone)) });
  });
}

/** Asks before something that cannot be undone. */
export function confirmDialog(title: string, text: unknown, submit: string, act: () => unknown): Promise<boolean> {
  return formDialog({ title, submit, act, danger: true, body: () => html`<p>${text}</p>` });
}
