import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

export function exitsCell(session: Session, { path }: DraftTransaction): CellParts {
  const problems = session.runner.diagnosticsAt([...path, 'exits']);
  return { title: 'Exits', topic: 'exits', summary: '', problems, body: () => html`` };
}
