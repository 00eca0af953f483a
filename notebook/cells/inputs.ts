import { html, type TemplateResult } from 'lit';
import { textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { type DraftRow, type DraftTransaction, isTrue } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { removeRows } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { FORMAT_SUGGESTIONS } from '../worksheet/formats.ts';
import { newUserField, renameUserField } from '../worksheet/user-field-dialog.ts';
import { type CellParts } from './cell.ts';

export function inputRows({ rows }: DraftTransaction): DraftRow[] {
  return rows.filter(({ keys }) => isTrue(keys.input));
}

/** Defines the input fields. Their values are typed above the report. */
export function inputsCell(session: Session, transaction: DraftTransaction): CellParts {
  const rows = inputRows(transaction);
  const line = (row: DraftRow): TemplateResult => {
    const { field, keys, path } = row;
    const change = (key: string) => (value: string) =>
      session.edit(`the input ${field}`, [set([...path, key], value || undefined)], { typing: [...path, key].join() });
    return html`<tr>
      <td>
        ${textInput(`Name of the input ${field}`, field, (name) => renameUserField(session, transaction, row, name), { whenDone: true })}
      </td>
      <td>
        ${textInput(`Format of ${field}`, keys.define, (format) => format.trim() && change('define')(format.trim().toUpperCase()), { whenDone: true, code: true, suggestions: FORMAT_SUGGESTIONS })}
      </td>
      <td>${textInput(`Default of ${field}`, keys.default, change('default'), { placeholder: 'none' })}</td>
      <td>
        ${iconButton('x', `Remove the input ${field}`, () => session.edit(`removing ${field}`, removeRows(transaction, [row])))}
      </td>
    </tr>`;
  };
  return {
    title: 'Inputs',
    topic: 'inputs',
    summary: rows.map(({ field }) => field).join(', '),
    body: () =>
      html`${
          rows.length
            ? html`<table class="plain">
                <thead>
                  <tr>
                    <th>Name</th>
                    <th>Format</th>
                    <th>Default</th>
                    <td></td>
                  </tr>
                </thead>
                <tbody>
                  ${rows.map(line)}
                </tbody>
              </table>`
            : html`<p class="explanation">
                An input is a value that is given each time the report runs, such as a first date. Use its name in the
                selection.
              </p>`
        }
        <div class="cell-tools">
          <button
            type="button"
            class="small"
            @click=${() => newUserField(session, transaction.index, { input: 'true', define: 'D' })}
          >
            ${icon('plus')}Add an input…
          </button>
        </div>`,
  };
}
