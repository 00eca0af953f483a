import { html, nothing, type TemplateResult } from 'lit';
import { type MaintenanceKind } from '../../core/index.ts';
import { cellElement, drawn, reveal } from '../cells/cell.ts';
import { cellId } from '../cells/kinds.ts';
import { type DraftTransaction, entryOf } from '../document/draft.ts';
import { type Session } from '../session/session.ts';
import { kindOf } from './definition.ts';
import { notebookSource } from './notebook-source.ts';
import type { MaintenancePanel } from './panel.ts';

/** The kind of form that stands in the report's place, unless the user has asked for the report. */
export function shownForm(session: Session, transaction: DraftTransaction): MaintenanceKind | undefined {
  return entryOf(session.arrangement.asReport, transaction.name) ? undefined : kindOf(transaction);
}

export function maintenancePanel(session: Session, transaction: DraftTransaction): TemplateResult {
  // Most notebooks have no use for its code.
  void import('./panel.ts');
  return html`<ff-maintenance .source=${notebookSource(session, transaction)}></ff-maintenance>`;
}

/** Between the form and the report of what the statements alone would change. */
export function viewSwitch(session: Session, transaction: DraftTransaction): unknown {
  if (!kindOf(transaction)) return nothing;
  const isForm = shownForm(session, transaction) !== undefined;
  return html`<button
    type="button"
    class="small change-data"
    title=${isForm ? 'Pages of what the transaction would change with nothing typed' : nothing}
    @click=${() => session.arrange('asReport', transaction.name, isForm)}
  >
    ${isForm ? 'Show as a report' : 'Back to the records'}
  </button>`;
}

/** Brings the form into view, and gives it the focus. */
export async function goToForm(session: Session, transaction: DraftTransaction): Promise<MaintenancePanel | undefined> {
  const id = cellId(transaction, 'report');
  session.arrange('asReport', transaction.name, false);
  await Promise.all([reveal(session, id), import('./panel.ts')]);
  const panel = cellElement(id)?.querySelector<MaintenancePanel>('ff-maintenance');
  await panel?.loaded;
  await drawn();
  panel?.focus();
  return panel ?? undefined;
}
