import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

export interface TextOptions {
  readonly placeholder?: string;
  readonly type?: 'text' | 'date' | 'datetime-local' | 'search';
  readonly suggestions?: readonly (readonly [value: string, meaning: string])[];
  /** Report the text only when it is finished, as for a name that other places follow. */
  readonly whenDone?: boolean;
  readonly code?: boolean;
  readonly numeric?: boolean;
  readonly invalid?: boolean;
}

export type Choice = readonly [value: string, label: string];

let lists = 0;
const listIds = new Map<string, string>();

export function valueOf({ target }: Event): string {
  return (target as HTMLInputElement).value;
}

export function textInput(
  label: string,
  value: string | undefined,
  change: (value: string) => unknown,
  options: TextOptions = {},
): TemplateResult {
  const { placeholder, type = 'text', suggestions, whenDone, code, numeric, invalid } = options;
  const key = JSON.stringify(suggestions ?? '');
  if (!listIds.has(key)) listIds.set(key, `suggestions-${lists++}`);
  const changed = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const { value: typed, selectionStart, selectionEnd } = input;
    change(typed);
    // If the change was refused, the old text comes back. If it was respelled, the caret stays.
    if (whenDone) input.value = input.defaultValue;
    else if (input.value !== typed && selectionStart !== null) input.setSelectionRange(selectionStart, selectionEnd);
  };
  return html`<input
      type=${type}
      class=${code ? 'code' : ''}
      aria-label=${label}
      aria-invalid=${invalid ? 'true' : nothing}
      placeholder=${placeholder ?? nothing}
      inputmode=${numeric ? 'decimal' : nothing}
      step=${type === 'datetime-local' ? 1 : nothing}
      list=${suggestions ? listIds.get(key) : nothing}
      autocomplete="off"
      spellcheck="false"
      ?data-own-undo=${whenDone}
      .defaultValue=${whenDone ? (value ?? '') : ''}
      .value=${whenDone || type.startsWith('date') ? (value ?? '') : live(value ?? '')}
      @input=${whenDone ? nothing : changed}
      @change=${whenDone ? changed : nothing}
    />${suggestions ? html`<datalist id=${listIds.get(key) ?? ''}>${suggestions.map(([text, meaning]) => html`<option value=${text}>${meaning}</option>`)}</datalist>` : nothing}`;
}

/** A value that is none of the choices is shown all the same, so that nothing is changed by looking. */
export function select(
  label: string,
  value: string | undefined,
  choices: readonly Choice[],
  change: (value: string) => unknown,
): TemplateResult {
  const current = value ?? '';
  const all = choices.some(([each]) => each === current) ? choices : [[current, current || 'Choose…'], ...choices];
  return html`<select aria-label=${label} @change=${(event: Event) => change(valueOf(event))}>
    ${all.map(([each, text]) => html`<option value=${each} .selected=${live(each === current)}>${text}</option>`)}
  </select>`;
}

export function labelled(label: string, control: TemplateResult, hint?: unknown): TemplateResult {
  return html`<label class="field"
    ><span>${label}</span>${control}${hint ? html`<small>${hint}</small>` : nothing}</label
  >`;
}

export function textField(
  label: string,
  value: string | undefined,
  change: (value: string) => unknown,
  options: TextOptions & { hint?: unknown } = {},
): TemplateResult {
  return labelled(label, textInput(label, value, change, options), options.hint);
}

export function selectField(
  label: string,
  value: string | undefined,
  choices: readonly Choice[],
  change: (value: string) => unknown,
): TemplateResult {
  return labelled(label, select(label, value, choices, change));
}

export function checkbox(label: string, checked: boolean, change: (checked: boolean) => unknown): TemplateResult {
  const changed = ({ target }: Event): unknown => change((target as HTMLInputElement).checked);
  return html`<label class="check"
    ><input type="checkbox" .checked=${live(checked)} @change=${changed} />${label}</label
  >`;
}
