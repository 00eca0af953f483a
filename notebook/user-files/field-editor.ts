// The description editor: a row for each field of a new user file.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { nameKey, parseFormat } from '../../core/index.ts';
import { textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { FORMAT_SUGGESTIONS, formatInWords } from '../worksheet/formats.ts';
import { type NewField } from './shapes.ts';

export type FieldRow = { -readonly [K in keyof NewField]: NewField[K] };

const FLAGS = { key: 'Key', unique: 'Unique', required: 'Required' } as const;

export function emptyRow(): FieldRow {
  return { name: '', format: 'A' };
}

/** A row without a name is left out, unless something else has been typed in it. */
export function filled(rows: readonly FieldRow[]): FieldRow[] {
  return rows.filter(({ name, from, heading, description }) => name.trim() || from || heading || description);
}

function nameProblem(row: FieldRow, rows: readonly FieldRow[]): string | undefined {
  if (!row.name.trim()) return filled([row]).length ? 'It needs a name.' : undefined;
  const first = rows.find(({ name }) => nameKey(name) === nameKey(row.name));
  return first === row ? undefined : 'An earlier field has this name.';
}

/** Why these fields make no file, if they do not. */
export function fieldsProblem(rows: readonly FieldRow[]): string | undefined {
  if (!filled(rows).length) return 'A file needs at least one field.';
  for (const row of filled(rows)) {
    const problem = nameProblem(row, rows) ?? (parseFormat(row.format) ? undefined : formatInWords(undefined));
    if (problem) return `Field ${rows.indexOf(row) + 1}: ${problem}`;
  }
  return undefined;
}

function focusName(within: Element | null, at: number): void {
  within?.querySelectorAll<HTMLElement>('tbody td:first-child input').item(at)?.focus();
}

/** It changes `rows`. Without `mayAdd`, the fields are those of an upload. */
export function fieldEditor(rows: FieldRow[], mayAdd: boolean, redraw: () => void): TemplateResult {
  const editorOf = ({ currentTarget }: Event): Element | null => (currentTarget as Element).closest('.field-editor');
  const rearrange = (event: Event, to: number, change: () => unknown): void => {
    const editor = editorOf(event);
    change();
    redraw();
    focusName(editor, Math.min(to, rows.length - 1));
  };
  const add = (event: Event): void => rearrange(event, rows.length, () => rows.push(emptyRow()));
  const line = (row: FieldRow, at: number): TemplateResult => {
    const [format, problem] = [parseFormat(row.format), nameProblem(row, rows)];
    const text = (label: string, key: 'heading' | 'description'): TemplateResult =>
      textInput(`${label} of field ${at + 1}`, row[key], (typed) => (row[key] = typed || undefined));
    const flag = (key: keyof typeof FLAGS): TemplateResult => {
      const toggle = (): void => {
        row[key] = !row[key] || undefined;
        // Only a key is unique.
        if (key === 'unique' && row.unique) row.key = true;
        if (!row.key) row.unique = undefined;
      };
      return html`<td class="flag">
        <input
          type="checkbox"
          aria-label="${FLAGS[key]}: field ${at + 1}"
          .checked=${live(Boolean(row[key]))}
          @change=${toggle}
        />
      </td>`;
    };
    const move = (event: Event, to: number): unknown =>
      rows[to] && rearrange(event, to, () => rows.splice(to, 0, ...rows.splice(at, 1)));
    const pressed = (event: KeyboardEvent): void => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (step && event.altKey && event.shiftKey) move(event, at + step);
      // Enter in the middle of a description must not make a file that has half of its fields.
      else if (event.key !== 'Enter' || event.isComposing || !(event.target instanceof HTMLInputElement)) return;
      else if (rows[at + 1] || !mayAdd || !row.name) focusName(editorOf(event), at + 1);
      else add(event);
      event.preventDefault();
    };
    return html`<tr @keydown=${pressed}>
      <td>
        ${textInput(`Name of field ${at + 1}`, row.name, (typed) => (row.name = typed), { invalid: Boolean(problem) })}
        ${problem ? html`<small class="problem">${problem}</small>` : nothing}
      </td>
      <td title=${formatInWords(format)}>
        ${textInput(`Format of field ${at + 1}`, row.format, (typed) => (row.format = typed.toUpperCase()), { code: true, suggestions: FORMAT_SUGGESTIONS, invalid: !format })}
      </td>
      ${flag('key')}${flag('unique')}${flag('required')}
      <td>${text('Heading', 'heading')}</td>
      <td>${text('Description', 'description')}</td>
      <td class="row-buttons">
        ${iconButton('chevron-up', `Move field ${at + 1} up`, (event) => move(event, at - 1), { disabled: !at })}
        ${iconButton('x', `Remove field ${at + 1}`, (event) => rearrange(event, at, () => rows.splice(at, 1)), { disabled: rows.length < 2 })}
      </td>
    </tr>`;
  };
  return html`<div class="field-editor">
    <div class="field-rows">
      <table class="plain">
        <thead>
          <tr>
            <th>Field</th>
            <th>Format</th>
            ${Object.values(FLAGS).map((label) => html`<th class="flag">${label}</th>`)}
            <th>Heading</th>
            <th>Description</th>
            <th><span class="hidden">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          ${repeat(rows, (row) => row, line)}
        </tbody>
      </table>
    </div>
    <p class="explanation">
      ${mayAdd ? html`<button type="button" class="small dashed" aria-label="Add a field" @click=${add}>${icon('plus')}Field</button>` : nothing}
      <span
        ><code>A20</code> is text of up to 20 characters, <code>N7.2</code> a number with 7 digits and 2 decimals, and
        <code>D</code> a date. No two records share the value of a unique key.</span
      >
    </p>
  </div>`;
}
