import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { named } from '../../../core/index.ts';
import { type FieldDescription } from '../../../datasets/index.ts';
import { textInput } from '../../controls/form.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { change, type Definition, type FieldEntry, typed } from './definition.ts';

const TEXTS = { format: 'Format', heading: 'Heading', mask: 'Edit mask', description: 'Description' } as const;

/** What is not declared shows faintly, as it was found in the data. */
export function dictionaryDialog(file: Definition, fields: readonly FieldDescription[]): Promise<boolean> {
  let declared = file.entry?.fields ?? [];
  const entryOf = (name: string): FieldEntry | undefined => named(name, declared, (each) => each.name).at(0);
  const declare = (name: string, key: string, value: unknown): void => {
    // Without a header, the entries name the columns in order, so a first one brings all the others.
    if (!declared.length && typed(file.entry?.header) === 'false')
      declared = fields.map((each) => ({ name: each.name }));
    const old = entryOf(name);
    declared = old
      ? declared.with(declared.indexOf(old), { ...old, [key]: value })
      : [...declared, { name, [key]: value }];
  };
  const row = (field: FieldDescription): TemplateResult => {
    const { name } = field;
    const own = entryOf(name);
    const isKey = own?.key === undefined ? Boolean(field.key) : typed(own.key) === 'true';
    const box = (key: keyof typeof TEXTS): TemplateResult =>
      textInput(`${TEXTS[key]} of ${name}`, typed(own?.[key]), (text) => declare(name, key, text || undefined), {
        placeholder: field[key],
        code: key === 'format' || key === 'mask',
      });
    return html`<tr>
      <td>${name}</td>
      <td>
        <input
          type="checkbox"
          aria-label="${name} is a key"
          .checked=${live(isKey)}
          @change=${() => declare(name, 'key', !isKey)}
        />
      </td>
      ${(Object.keys(TEXTS) as (keyof typeof TEXTS)[]).map((key) => html`<td>${box(key)}</td>`)}
    </tr>`;
  };
  return formDialog({
    title: `Dictionary of ${file.name}`,
    submit: 'Save',
    size: 'wide',
    act: () => change(file, { entry: { ...file.entry, fields: declared.length ? declared : undefined } }),
    body: () =>
      html`<table class="plain dictionary">
        <thead>
          <tr>
            ${['Field', 'Key', ...Object.values(TEXTS)].map((title) => html`<th>${title}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${fields.filter(({ descriptor }) => !descriptor).map(row)}
        </tbody>
      </table>`,
  });
}
