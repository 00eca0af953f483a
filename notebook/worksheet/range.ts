import { type DraftRow, type DraftTransaction } from '../document/draft.ts';
import { type Edit } from '../document/edits.ts';
import { addRows, removeRows, withoutSorts } from '../document/worksheet.ts';
import { type Session } from '../session/session.ts';
import { columnsFor, FIELD_COLUMN } from './columns.ts';
import { type RowContext } from './menus.ts';

export interface Place {
  readonly row: number;
  readonly column: number;
}

function between(a: number, b: number): number[] {
  return Array.from({ length: Math.abs(a - b) + 1 }, (_, i) => Math.min(a, b) + i);
}

export function contextOf(
  session: Session,
  transaction: DraftTransaction,
  at: number,
  row: DraftRow = transaction.rows[at],
): RowContext {
  const fields = session.fields(transaction);
  return {
    session,
    transaction,
    row,
    at,
    field: fields.all.find((field) => field.row === row) ?? fields.inRow(row.field),
  };
}

/** A rectangle of the worksheet's cells, and what copying, pasting and clearing do to it. */
export class Range {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  private readonly session: Session;
  private readonly transaction: DraftTransaction;

  constructor(session: Session, transaction: DraftTransaction, anchor: Place, focus: Place) {
    this.session = session;
    this.transaction = transaction;
    this.rows = between(anchor.row, focus.row);
    this.columns = between(anchor.column, focus.column);
  }

  private get contexts(): RowContext[] {
    return this.rows
      .filter((at) => this.transaction.rows[at])
      .map((at) => contextOf(this.session, this.transaction, at));
  }

  /** Tab-separated, as spreadsheets exchange it. */
  text(): string {
    return this.contexts
      .map((context) => this.columns.map((column) => columnsFor(this.transaction)[column].text(context)).join('\t'))
      .join('\n');
  }

  /** Empties the cells. Where they include the field's name, the rows go. */
  clear(): Edit[] {
    const { contexts, columns } = this;
    const rows = contexts.map(({ row }) => row);
    if (columns[0] <= FIELD_COLUMN) return removeRows(this.transaction, rows);
    return [
      ...(columns.some((column) => columnsFor(this.transaction)[column].name === 'sort')
        ? withoutSorts(this.transaction, rows)
        : []),
      ...contexts.flatMap((context) =>
        columns.flatMap((column) => columnsFor(this.transaction)[column].put?.(context, '') ?? []),
      ),
    ];
  }

  /** One value fills the range. More go from its first cell on, and add rows at the end if they name fields. */
  paste(text: string): Edit[] {
    const { session, transaction, rows, columns } = this;
    const pasted = text
      .replace(/\r?\n$/, '')
      .split(/\r?\n/)
      .map((line) => line.split('\t'));
    const [only] = this.contexts as (RowContext | undefined)[];
    const { type, name } = columnsFor(this.transaction)[columns[0]];
    // One value in one cell is as good as typed: columns make room, and a user field's uses follow its name.
    if (only && type && name !== 'definition' && pasted.flat().length * rows.length * columns.length === 1)
      return pasted[0][0].trim() ? (type(only, pasted[0][0]) ?? []) : [];
    const lines = pasted.flat().length === 1 ? rows.map(() => columns.map(() => pasted[0][0])) : pasted;
    let count = transaction.rows.length;
    return lines.flatMap((values, i) => {
      const isNew = rows[0] + i >= transaction.rows.length;
      const field = values[FIELD_COLUMN - columns[0]]?.trim();
      if (isNew && !field) return [];
      const at = isNew ? count++ : rows[0] + i;
      const row = isNew ? { field, keys: {}, path: [...transaction.path, 'worksheet', at] } : transaction.rows[at];
      const context = contextOf(session, transaction, at, row);
      const added = isNew ? addRows(transaction, [{ field }]).map((edit) => ({ ...edit, path: row.path })) : [];
      return [
        ...added,
        ...values.flatMap((value, j) => columnsFor(this.transaction)[columns[0] + j]?.put?.(context, value) ?? []),
      ];
    });
  }
}
