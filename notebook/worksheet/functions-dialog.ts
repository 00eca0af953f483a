import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { isNumeric, SYSTEM_FUNCTIONS, type SystemFunction } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { set } from '../document/edits.ts';
import { controlRows, functionsAt, functionsValue, levelsOf } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { rowDialog } from './row-dialog.ts';

export function needsNumbers(name: string): boolean {
  return /SUM|TOT|AVG/.test(name);
}

/** The matrix of control level by system function. */
export function editFunctions(session: Session, index: number, at: number): void {
  const title = `Totals of ${session.draft.transactions[index].rows[at].field}`;
  rowDialog(
    session,
    index,
    at,
    title,
    (transaction, row) => {
      const levels = levelsOf(transaction);
      const names = [
        ...controlRows(transaction).map(({ field, keys: { breakOn = '' } }) =>
          /^[a-z]/i.test(breakOn) ? `Each ${breakOn} of ${field}` : `Each ${field}`,
        ),
        'The whole report',
      ];
      const format = session.fields(transaction).find(row.field)?.format;
      const box = (label: string, where: readonly string[], name: SystemFunction): TemplateResult => {
        const checked = where.every((level) => functionsAt(row, level).includes(name));
        const toggled = (level: string): string[] => [
          ...functionsAt(row, level).filter((each) => each !== name),
          ...(checked ? [] : [name]),
        ];
        const byLevel = levels.map(
          (level) => [level, where.includes(level) ? toggled(level) : functionsAt(row, level)] as const,
        );
        const change = (): void =>
          session.edit(`the totals of ${row.field}`, [set([...row.path, 'functions'], functionsValue(byLevel))]);
        const disabled = !checked && needsNumbers(name) && format !== undefined && !isNumeric(format);
        return html`<td>
          <input
            type="checkbox"
            aria-label="${FUNCTION_WORDS[name]}, ${label}"
            .checked=${live(checked)}
            ?disabled=${disabled}
            @change=${change}
          />
        </td>`;
      };
      const line = (label: string, where: readonly string[]): TemplateResult =>
        html`<tr>
          <th scope="row">${label}</th>
          ${SYSTEM_FUNCTIONS.map((name) => box(label, where, name))}
        </tr>`;
      return html`<table class="matrix">
          <thead>
            <tr>
              <td></td>
              ${SYSTEM_FUNCTIONS.map((name) => html`<th scope="col">${FUNCTION_WORDS[name]}<code>${name}</code></th>`)}
            </tr>
          </thead>
          <tbody>
            ${levels.map((level, i) => line(names[i], [level]))}
          </tbody>
          ${
            levels.length > 1
              ? html`<tfoot>
                  ${line('At every level', levels)}
                </tfoot>`
              : ''
          }
        </table>
        ${levels.length > 1 ? '' : html`<p class="explanation">For subtotals, group by a field first: pick “Group” in its S/C column.</p>`}`;
    },
    'wide',
  );
}
