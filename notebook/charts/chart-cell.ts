import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

export function chartCell(session: Session, { path }: DraftTransaction): CellParts {
  const problems = session.runner.diagnosticsAt([...path, 'chart']);
  return { title: 'Chart', topic: 'chart', summary: '', problems, body: () => html`` };
}
