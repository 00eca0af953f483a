// The boxes of the run page: inputs and files.
import { html, nothing, type TemplateResult } from 'lit';
import { type Diagnostic, isNumeric, parseFormat } from '../../core/index.ts';
import { textField } from '../controls/form.ts';
import { icon } from '../controls/icons.ts';
import { titleFrom } from '../document/additions.ts';
import { type Input } from '../libraries/shapes.ts';
import { controlFor } from '../report/input-control.ts';
import { byteSize } from '../team/parts.ts';

/** A diagnostic's place is in a notebook that this page may not have, so it goes by the name in the message. */
export function concerns({ code, message }: Diagnostic, { name }: Input): boolean {
  return (code === 'bad-input' || code === 'missing-input') && message.startsWith(`The input ${name} (`);
}

function inWords({ code, message }: Diagnostic): string {
  return code === 'missing-input' ? 'This needs a value.' : message.replace(/^.*? was given (.*), which /s, '$1 ');
}

export function inputField(
  input: Input,
  text: string,
  change: (text: string) => void,
  fault?: Diagnostic,
): TemplateResult {
  const format = parseFormat(input.format) ?? { type: 'A' };
  const { type, shown } = controlFor(text, format);
  const label =
    input.heading?.replaceAll(/\s*[/\n]\s*/g, ' ').trim() || titleFrom(input.name.replace(/^#/, '').toLowerCase());
  return textField(label, shown, change, {
    type,
    numeric: isNumeric(format),
    invalid: fault !== undefined,
    placeholder: isNumeric(format) ? 'A number' : undefined,
    hint: fault && html`<span class="fault" role="alert">${inWords(fault)}</span>`,
  });
}

export function fileField(name: string, file: File | undefined, choose: () => unknown): TemplateResult {
  return html`<div class="field">
    <span>File ${name}</span>
    <button
      type="button"
      class=${file ? 'file' : 'file dashed'}
      aria-label="File ${name}: ${file?.name ?? 'choose it'}"
      @click=${choose}
    >
      ${icon(file ? 'check' : 'file-up')}<span>${file?.name ?? 'Choose or drop it…'}</span>${file ? html`<small>${byteSize(file.size)}</small>` : nothing}
    </button>
  </div>`;
}
