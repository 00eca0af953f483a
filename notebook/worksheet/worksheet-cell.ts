import { html, nothing } from 'lit';
import { counted } from '../../core/index.ts';
import { type CellParts } from '../cells/cell.ts';
import { icon } from '../controls/icons.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { allFields, clearNumbers, controlRows, numberAll, releaseUnused } from '../document/worksheet.ts';
import { kindOf } from '../maintenance/definition.ts';
import { type Session } from '../session/session.ts';
import './grid.ts';
import { newUserField } from './user-field-dialog.ts';

/** The manual's commands that act on the whole worksheet. */
export const WORKSHEET_COMMANDS = {
  ALL: (session: Session, transaction: DraftTransaction): void =>
    session.edit('adding all fields', allFields(transaction, session.fields(transaction))),
  SEQUENCE: (session: Session, transaction: DraftTransaction): void =>
    session.edit('numbering all fields', numberAll(transaction)),
  NOSEQUENCE: (session: Session, transaction: DraftTransaction): void =>
    session.edit('clearing the numbers', clearNumbers(transaction)),
  RELEASE: (session: Session, transaction: DraftTransaction): void =>
    session.edit('removing unused rows', releaseUnused(transaction, session.fields(transaction))),
};

/** The next step towards subtotals, until the worksheet has them. */
function nudge(transaction: DraftTransaction): unknown {
  const { rows, keys } = transaction;
  if (kindOf(transaction))
    return rows.some((row) => row.keys.seq)
      ? html`The rows with a number under <b>Seq</b> are the form.`
      : html`While no row has a number under <b>Seq</b>, the form has every field.`;
  if (transaction.type === 'tabular')
    return html`The <b>Table</b> cell lays out this report. Rows here give headings, masks and user fields.`;
  if (transaction.type === 'letter') return undefined;
  if (!rows.some((row) => row.keys.seq) && keys.level !== 'summary')
    return html`While no row has a number under <b>Seq</b>, every field prints.`;
  if (rows.some(({ functions }) => functions)) return undefined;
  if (controlRows(transaction).length) return html`Now pick <b>Sum</b> under <b>Func</b>, in the row of an amount.`;
  return html`For subtotals, pick <b>Group</b> under <b>S/C</b> in one row, and <b>Sum</b> under <b>Func</b> in another.`;
}

export function worksheetCell(session: Session, transaction: DraftTransaction): CellParts {
  const { path, rows, index } = transaction;
  const run = (name: keyof typeof WORKSHEET_COMMANDS) => (): void => WORKSHEET_COMMANDS[name](session, transaction);
  const hint = nudge(transaction);
  return {
    title: 'Worksheet',
    topic: 'worksheet',
    summary: counted(rows.length, 'field'),
    problems: session.runner
      .diagnosticsAt([...path, 'worksheet'], [...path, 'level'])
      .filter(({ code }) => !code.endsWith('-input')),
    menu: [{ label: 'Remove unused rows', act: run('RELEASE') }],
    body: () =>
      html`${hint ? html`<p class="nudge">${hint}</p>` : nothing}
        <ff-worksheet .session=${session} .transaction=${transaction}></ff-worksheet>
        <div class="cell-tools">
          <button type="button" class="small" @click=${() => newUserField(session, index)}>
            ${icon('plus')}User field…
          </button>
          <button type="button" class="small" @click=${run('ALL')}>All fields</button>
          <button type="button" class="small" @click=${run('SEQUENCE')}>Number all</button>
          <button type="button" class="small" @click=${run('NOSEQUENCE')}>Clear numbers</button>
        </div>`,
  };
}
