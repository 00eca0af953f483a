import { html } from 'lit';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { textField } from '../controls/form.ts';
import { set } from '../document/edits.ts';
import { groupsText } from '../document/fields.ts';
import { type Session } from '../session/session.ts';
import { entryControls } from '../worksheet/dictionary-entry.ts';

/** The description of a file, and the key, heading, mask and description of each of its fields. */
export function dictionaryDialog(session: Session, name: string): void {
  openDialog({
    title: `Dictionary of ${name}`,
    size: 'wide',
    session,
    body: (dialog) => {
      const file = session.draft.files.find((each) => each.name === name);
      const { fields = [], description } = session.runner.files.get(name)?.description ?? {};
      if (!file) return undefined;
      const describe = (text: string): void =>
        session.edit(`the description of ${name}`, [set([...file.path, 'description'], text.trim() || undefined)]);
      const rows = fields
        .filter(({ descriptor }) => !descriptor)
        .map((field) => ({ field, controls: entryControls(session, file, field) }));
      return html`${textField('What the file holds', file.keys.description, describe, { whenDone: true, placeholder: description })}
        <table class="plain dictionary">
          <thead>
            <tr>
              <th>Field</th>
              <th>Format</th>
              ${rows.at(0)?.controls.map(([label]) => html`<th>${label}</th>`)}
            </tr>
          </thead>
          <tbody>
            ${rows.map(
              ({ field, controls }) =>
                html`<tr>
                  <td>
                    ${field.name} <span class="faint">${field.groups?.length ? `in ${groupsText(field)}` : ''}</span>
                  </td>
                  <td class="code">${field.format}${'*'.repeat(field.dimensions ?? 0)}</td>
                  ${controls.map(([, control]) => html`<td>${control}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
        <p class="explanation">
          Every report on this file uses these headings and masks, unless its worksheet has others.
        </p>
        ${doneButton(dialog)}`;
    },
  });
}
