import { html } from 'lit';
import { type CellParts } from '../cells/cell.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { type Session } from '../session/session.ts';

export function letterCell(session: Session, { path }: DraftTransaction): CellParts {
  const problems = session.runner.diagnosticsAt([...path, 'letter']);
  return { title: 'Letter', topic: 'letter', summary: '', problems, body: () => html`` };
}
