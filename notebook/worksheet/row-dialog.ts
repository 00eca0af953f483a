import { html, type TemplateResult } from 'lit';
import { problemList } from '../cells/problems.ts';
import { doneButton, openDialog } from '../controls/dialog.ts';
import { type DraftRow, type DraftTransaction, type Keys } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import { type Session } from '../session/session.ts';

/** A dialog on one worksheet row. Each change is an edit at once, so the report follows and undo applies. */
export function rowDialog(
  session: Session,
  index: number,
  at: number,
  title: string,
  body: (transaction: DraftTransaction, row: DraftRow, change: (changes: Keys) => void) => TemplateResult,
  size?: 'wide',
): void {
  openDialog({
    title,
    session,
    size,
    body: (dialog) => {
      const transaction = session.draft.transactions.at(index);
      const row = transaction?.rows.at(at);
      if (!transaction || !row) return undefined;
      const change = (changes: Keys): void => {
        const edits = Object.entries(changes).map(([key, value]) => set([...row.path, key], value));
        session.edit(`changing ${row.field}`, edits, { typing: [...row.path, ...Object.keys(changes)].join() });
      };
      return html`${body(transaction, row, change)} ${problemList(session, session.runner.diagnosticsAt(row.path))}
      ${doneButton(dialog)}`;
    },
  });
}
