import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

export function layoutCell(session: Session, { path }: DraftTransaction): CellParts {
  const problems = session.runner.diagnosticsAt([...path, 'layout']);
  return { title: 'Layout', topic: 'layout', summary: '', problems, body: () => html`` };
}
