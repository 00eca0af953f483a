import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { guard } from 'lit/directives/guard.js';
import { type Diagnostic, isError } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { hasValues } from '../document/fields.ts';
import { type Session } from '../session/session.ts';
import { columnsFor, FIELD_COLUMN } from './columns.ts';
import { type RowContext } from './menus.ts';
import { contextOf } from './range.ts';

/** What the grid's state means for one row. */
export interface RowState {
  /** With the text that typing started with, while a cell is being edited. */
  readonly cursor?: { readonly column: number; readonly typed?: string };
  readonly selected: readonly number[];
  readonly problems: readonly Diagnostic[];
  readonly drop?: 'above' | 'below';
}

function fieldList(session: Session, transaction: DraftTransaction, id: string): TemplateResult {
  const { outline, system } = session.fields(transaction);
  return html`<datalist id=${id}>
    ${[...outline.filter(hasValues), ...system].map(({ written }) => html`<option value=${written}></option>`)}
  </datalist>`;
}

function cells(
  session: Session,
  transaction: DraftTransaction,
  context: RowContext | undefined,
  { cursor, selected, problems }: RowState,
): TemplateResult[] {
  return columnsFor(transaction).map(({ name, heading, keys = [], text, shown, open }, column) => {
    const problem = problems.find(({ path = [] }) => keys.includes(String(path[4] ?? 'field')));
    const opens = context ? open !== undefined && name !== 'ref' : column === FIELD_COLUMN;
    const label = context ? `${heading} of ${context.row.field}` : 'Add a field';
    const list = column === FIELD_COLUMN ? `fields-${transaction.index}` : undefined;
    const box = (typed: string): TemplateResult =>
      html`<input
          aria-label=${label}
          list=${list ?? nothing}
          autocomplete="off"
          spellcheck="false"
          data-own-undo
          .value=${typed}
        />
        ${list ? fieldList(session, transaction, list) : nothing}`;
    const opener = html`<button type="button" tabindex="-1" aria-label=${label}>
      ${icon(name === 'info' ? 'info' : 'chevron-down')}
    </button>`;
    const content = context
      ? (shown ?? text)(context)
      : opens
        ? html`<span class="faint">Add a field…</span>`
        : nothing;
    // A narrow column cuts its text short.
    const whole = context && ['functions', 'entry', 'field'].includes(name) ? text(context) : '';
    const state = problem ? (isError(problem) ? 'error' : 'warning') : 'sound';
    return html`<td
      role="gridcell"
      class=${classMap({ [name]: true, error: state === 'error', warning: state === 'warning', opens })}
      tabindex=${cursor?.column === column ? 0 : -1}
      aria-selected=${selected.includes(column)}
      title=${problem?.message ?? (whole || nothing)}
      draggable=${column === 0 && context ? 'true' : nothing}
    >
      ${cursor?.column === column && cursor.typed !== undefined ? box(cursor.typed) : html`${content}${opens ? opener : nothing}`}
    </td>`;
  });
}

/** A row of the worksheet, or after them the one that adds a field. It is drawn again only if it would differ. */
export function gridRow(session: Session, transaction: DraftTransaction, at: number, state: RowState): unknown {
  const context = at < transaction.rows.length ? contextOf(session, transaction, at) : undefined;
  const { name, written, reference, db, origin, format, members } = context?.field ?? {};
  const look = {
    unprinted: Boolean(context && !context.row.keys.seq),
    'drop-above': state.drop === 'above',
    'drop-below': state.drop === 'below',
  };
  return guard(
    [
      JSON.stringify([
        context?.row,
        name,
        written,
        reference,
        db,
        origin,
        format,
        members?.length,
        state,
        transaction.keys.maintenance,
      ]),
    ],
    () =>
      html`<tr role="row" class=${classMap(look)}>
        ${cells(session, transaction, context, state)}
      </tr>`,
  );
}
