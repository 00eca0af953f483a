import { html, type TemplateResult } from 'lit';
import { textField } from '../../controls/form.ts';

const KINDS = {
  libraries: ['Libraries', 'sales, team-*'],
  notebooks: ['Notebooks', 'sales/monthly'],
  files: ['Shared files', 'STAFF'],
  users: ['Users', '*'],
  groups: ['Groups', '*'],
  userFiles: ['User files', 'clerk/*'],
  destinations: ['Destinations', 'MAIL'],
  jobTemplates: ['Job templates', '*'],
  schedules: ['Schedules', 'clerk/*'],
  settings: ['Settings', '*'],
};

/** Patterns of names, by the parameter that takes them. */
export type Choice = Partial<Record<keyof typeof KINDS, string>>;

export function choiceFields(choice: Choice): TemplateResult {
  const field = ([key, [label, example]]: [string, string[]]): TemplateResult =>
    textField(label, choice[key as keyof Choice], (typed) => (choice[key as keyof Choice] = typed), {
      placeholder: `such as ${example}`,
    });
  return html`<div class="backup-choice">${Object.entries(KINDS).map(field)}</div>
    <p class="explanation">
      Separate names by commas. * stands for any text. A library comes with its notebooks, and a user with a private
      library, user files and schedules.
    </p>`;
}
