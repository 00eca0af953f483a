import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type FieldDescription } from '../../datasets/index.ts';
import { textInput } from '../controls/form.ts';
import { declarationOf, declare, type DictionaryKey } from '../document/dictionary.ts';
import { type DraftFile, isTrue } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

/** A label and a control for each part of a field's entry. What the data itself says shows faintly, until overruled. */
export function entryControls(session: Session, file: DraftFile, field: FieldDescription): [string, TemplateResult][] {
  const { name } = field;
  const names = session.runner.namesIn(file.name);
  const declared = declarationOf(file, names, name);
  const change = (key: DictionaryKey, value?: string): void => {
    const current = session.draft.files.find((each) => each.name === file.name) ?? file;
    session.edit(`the ${key} of ${name}`, declare(current, names, name, key, value));
  };
  const text = (label: string, key: 'heading' | 'mask' | 'description'): [string, TemplateResult] => [
    label,
    textInput(`${label} of ${name}`, declared[key], (value) => change(key, value.trim() ? value : undefined), {
      whenDone: true,
      code: key === 'mask',
      placeholder: field[key],
    }),
  ];
  const isKey = declared.key === undefined ? Boolean(field.key) : isTrue(declared.key);
  const toggle = (): void => change('key', declared.key === undefined ? String(!isKey) : undefined);
  return [
    [
      'Key',
      html`<input
        type="checkbox"
        aria-label="${name} is a key"
        .checked=${live(isKey)}
        ?disabled=${Boolean(file.keys.shared ?? file.keys.userFile)}
        @change=${toggle}
      />`,
    ],
    text('Heading', 'heading'),
    text('Edit mask', 'mask'),
    text('Description', 'description'),
  ];
}
