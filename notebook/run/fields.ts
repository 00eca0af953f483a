// The boxes of the run page: inputs and files.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type Diagnostic, type Format, isNumeric, parseFormat } from '../../core/index.ts';
import { labelled, valueOf } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { titleFrom } from '../document/additions.ts';
import { type Input } from '../libraries/shapes.ts';
import { controlFor, type InputControl } from '../report/input-control.ts';
import { byteSize } from '../team/parts.ts';

/** A diagnostic's place is in a notebook that this page may not have, so it goes by the name in the message. */
export function concerns({ code, message }: Diagnostic, { name }: Input): boolean {
  return (code === 'bad-input' || code === 'missing-input') && message.startsWith(`The input ${name} (`);
}

function inWords({ code, message }: Diagnostic): string {
  return code === 'missing-input' ? 'This needs a value.' : message.replace(/^.*? was given (.*), which /s, '$1 ');
}

function isDay(text: string): boolean {
  return Object.assign(document.createElement('input'), { type: 'date', value: text }).value === text;
}

/** What a date control gives goes back to it untouched, or it would lose a date that is half typed. */
function boxFor(text: string, format: Format): Omit<InputControl, 'isReadable'> {
  if (format.type === 'D' && /^\d{4,6}-\d\d-\d\d$/.test(text) && isDay(text)) return { type: 'date', shown: text };
  if (format.type === 'T' && /^\d{4,6}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/.test(text) && isDay(text.split('T')[0]))
    return { type: 'datetime-local', shown: text };
  return controlFor(text, format);
}

export function labelOf({ heading, name }: Input): string {
  return heading?.replaceAll(/\s*[/\n]\s*/g, ' ').trim() || titleFrom(name.replace(/^#/, '').toLowerCase());
}

export function inputField(
  input: Input,
  text: string,
  change: (text: string) => void,
  fault?: Diagnostic,
): TemplateResult {
  const format = parseFormat(input.format) ?? { type: 'A' };
  const { type, shown } = boxFor(text, format);
  const label = labelOf(input);
  const box = html`<input
    type=${type}
    aria-label=${label}
    aria-invalid=${fault ? 'true' : nothing}
    placeholder=${isNumeric(format) ? 'A number' : nothing}
    step=${type === 'datetime-local' ? 1 : nothing}
    autocomplete="off"
    .value=${live(shown)}
    @input=${(event: Event) => change(valueOf(event))}
  />`;
  return labelled(label, box, fault && html`<span class="fault" role="alert">${inWords(fault)}</span>`);
}

export function fileField(name: string, file: File | undefined, choose: () => unknown): TemplateResult {
  const shown = file ? `${file.name} (${byteSize(file.size)})` : 'Choose or drop it…';
  return html`<div class="field">
    <span>File ${name}</span>
    <button type="button" class=${file ? 'file' : 'file dashed'} aria-label="File ${name}: ${shown}" @click=${choose}>
      ${icon(file ? 'check' : 'file-up')}<span>${shown}</span>
    </button>
  </div>`;
}
