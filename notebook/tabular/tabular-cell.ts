import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

export function tabularCell(session: Session, { path }: DraftTransaction): CellParts {
  const problems = session.runner.diagnosticsAt([...path, 'tabular']);
  return { title: 'Table', topic: 'tabular', summary: '', problems, body: () => html`` };
}
