import { html, nothing, type TemplateResult } from 'lit';
import { type Choice, select } from '../../controls/form.ts';
import { iconButton } from '../../controls/icons.ts';
import { missingFrom } from './people.ts';

/** Some of `all`, each of which can be taken out, and a list from which to add another. */
export function namePicker(
  label: string,
  all: readonly string[],
  chosen: readonly string[],
  change: (chosen: string[]) => unknown,
): TemplateResult {
  const offered = missingFrom(chosen, all).map((name): Choice => [name, name]);
  const remove = (name: string, { currentTarget }: Event): void => {
    (currentTarget as Element).closest('fieldset')?.querySelector('select')?.focus();
    change(missingFrom([name], chosen));
  };
  const chip = (name: string): TemplateResult =>
    html`<span class="name-chip">${name}${iconButton('x', `Take out ${name}`, (event) => remove(name, event))}</span>`;
  return html`<fieldset class="name-picker">
    <legend>${label}</legend>
    ${chosen.map(chip)}
    ${all.length ? select(`${label}: add`, '', [['', 'Add…'], ...offered], (name) => name && change([...chosen, name])) : nothing}
    ${all.length ? nothing : html`<span class="explanation">There are none yet.</span>`}
  </fieldset>`;
}
