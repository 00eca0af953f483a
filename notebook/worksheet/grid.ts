import { html, nothing, type TemplateResult } from 'lit';
import { openMenu } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { addPrinted, moveRow } from '../document/worksheet.ts';
import { COLUMNS, columnsFor, FIELD_COLUMN } from './columns.ts';
import { gridRow } from './grid-row.ts';
import { fieldMenu } from './menus.ts';
import { contextOf, type Place, Range } from './range.ts';
import { RowDrag } from './row-drag.ts';
import { newUserField } from './user-field-dialog.ts';

const STEPS: Readonly<Record<string, readonly [rows: number, columns: number] | undefined>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const CLIPBOARD_EVENTS = ['copy', 'cut', 'paste'] as const;

/** The worksheet as a spreadsheet's grid. Its last row is where a field is added. */
export class WorksheetGrid extends SessionView {
  static override properties = properties('transaction', 'cursor', 'anchor', 'typed');
  declare transaction: DraftTransaction;
  declare private cursor: Place;
  /** The other corner of the selected range. */
  declare private anchor: Place;
  /** The text that the cell being edited started with. */
  declare private typed?: string;
  private readonly dragging = new RowDrag();
  /** The mouse went down in a cell, and selects while it stays down. */
  private sweeping = false;
  /** Escape lets the next Tab leave the grid. */
  private released = false;

  constructor() {
    super();
    this.cursor = this.anchor = { row: 0, column: FIELD_COLUMN };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    for (const name of CLIPBOARD_EVENTS) document.addEventListener(name, this.clipboard);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const name of CLIPBOARD_EVENTS) document.removeEventListener(name, this.clipboard);
  }

  /** An edit reaches the session before this element is given its new transaction. */
  private get current(): DraftTransaction {
    return this.session.draft.transactions[this.transaction.index] ?? this.transaction;
  }

  private get range(): Range {
    return new Range(this.session, this.current, this.anchor, this.cursor);
  }

  private clamped({ row, column }: Place): Place {
    return {
      row: Math.max(0, Math.min(this.current.rows.length, row)),
      column: Math.max(0, Math.min(COLUMNS.length - 1, column)),
    };
  }

  private get cursorCell(): HTMLElement | null {
    return this.querySelector('td[tabindex="0"]');
  }

  private moveTo(place: Place, extend = false): void {
    this.cursor = this.clamped(place);
    if (!extend) this.anchor = this.cursor;
    this.performUpdate();
    (this.querySelector('input') ?? this.cursorCell)?.focus();
  }

  private startTyping(text?: string): void {
    const { row, column } = this.cursor;
    const isNew = row === this.current.rows.length;
    if (!isNew && !columnsFor(this.current)[column].put) return this.open();
    this.typed =
      text ?? (isNew ? '' : columnsFor(this.current)[column].text(contextOf(this.session, this.current, row)));
    this.moveTo({ row, column: isNew ? FIELD_COLUMN : column });
    this.querySelector('input')?.setSelectionRange(this.typed.length, this.typed.length);
  }

  /** Ends the typing. The focus moves first, so that a dialog which the text opens returns it to the grid. */
  private commit(next?: Place): void {
    const { session, current, cursor } = this;
    const text = this.querySelector('input')?.value;
    if (this.typed === undefined || text === undefined) return;
    this.typed = undefined;
    if (next) this.moveTo(next);
    if (cursor.row < current.rows.length) {
      const [column, context] = [columnsFor(current)[cursor.column], contextOf(session, current, cursor.row)];
      if (text !== column.text(context))
        session.edit(`changing ${context.row.field}`, (column.type ?? column.put)?.(context, text) ?? []);
    } else if (text.trim()) {
      const field = session.fields(current).inRow(text.trim());
      if (!field) return newUserField(session, current.index, { field: text.trim() });
      session.edit(`adding ${field.name}`, addPrinted(current, [{ field: field.written }]));
      if (next) this.moveTo(next);
    }
  }

  private open(): void {
    const { session, current, cursor, cursorCell } = this;
    if (!cursorCell) return;
    if (cursor.row === current.rows.length) openMenu(cursorCell, 'Add a field', fieldMenu(session, current));
    else columnsFor(current)[cursor.column].open?.(contextOf(session, current, cursor.row), cursorCell);
  }

  /** The next or previous cell in reading order, unless that is outside the grid. */
  private tabbed(backwards: boolean): Place | undefined {
    const at = this.cursor.row * COLUMNS.length + this.cursor.column + (backwards ? -1 : 1);
    const place = { row: Math.floor(at / COLUMNS.length), column: at % COLUMNS.length };
    return at < 0 || at > this.current.rows.length * COLUMNS.length + FIELD_COLUMN ? undefined : place;
  }

  /** Returns false for a key that is not the grid's. */
  private keyWhileTyping({ key, shiftKey }: KeyboardEvent): boolean {
    const { row, column } = this.cursor;
    const vertical = column !== FIELD_COLUMN && (key === 'ArrowUp' || key === 'ArrowDown');
    if (key === 'Escape') {
      this.typed = undefined;
      this.moveTo(this.cursor);
    } else if (key === 'Enter' || vertical)
      this.commit({ row: row + (key === 'ArrowUp' || shiftKey ? -1 : 1), column });
    else if (key === 'Tab') this.commit(this.tabbed(shiftKey) ?? { row, column: column + 1 });
    else return false;
    return true;
  }

  private key(event: KeyboardEvent): boolean {
    const { key, shiftKey, altKey } = event;
    const { session, current, cursor, released } = this;
    const [command, step] = [event.ctrlKey || event.metaKey, STEPS[key]];
    const tab = key === 'Tab' && !released ? this.tabbed(shiftKey) : undefined;
    if (key !== 'Shift') this.released = key === 'Escape';
    if (tab) this.moveTo(tab);
    else if (step && altKey && shiftKey && !step[1]) this.moveRow(cursor.row, cursor.row + Math.sign(step[0]));
    else if (key === ' ' || (key === 'ArrowDown' && altKey)) this.open();
    else if (step && !altKey) {
      const far = command ? 10_000 : 1;
      this.moveTo({ row: cursor.row + step[0] * far, column: cursor.column + step[1] * far }, shiftKey);
    } else if (key === 'a' && command) {
      this.anchor = { row: 0, column: FIELD_COLUMN };
      this.moveTo({ row: current.rows.length - 1, column: COLUMNS.length - 2 }, true);
    } else if (key === 'Delete' || key === 'Backspace') {
      session.edit('clearing cells', this.range.clear());
      this.moveTo(cursor);
    } else if (key === 'Enter' && !command && (columnsFor(current)[cursor.column].open || !current.rows[cursor.row]))
      this.open();
    else if ((key === 'Enter' && !command) || key === 'F2') this.startTyping();
    else if ([...key].length === 1 && !event.metaKey && event.ctrlKey === altKey) this.startTyping(key);
    else return false;
    return true;
  }

  private readonly keydown = (event: KeyboardEvent): void => {
    if (!event.isComposing && (this.typed === undefined ? this.key(event) : this.keyWhileTyping(event)))
      event.preventDefault();
  };

  private readonly clipboard = (event: ClipboardEvent): void => {
    if (this.typed !== undefined || !this.contains(document.activeElement)) return;
    event.preventDefault();
    if (event.type !== 'paste') event.clipboardData?.setData('text/plain', this.range.text());
    if (event.type === 'cut') this.session.edit('cutting cells', this.range.clear());
    if (event.type === 'paste')
      this.session.edit('pasting cells', this.range.paste(event.clipboardData?.getData('text/plain') ?? ''));
  };

  private press(event: MouseEvent, place: Place): void {
    this.sweeping = place.column > 0;
    // The grip must keep its default, which starts the drag.
    if (place.column) event.preventDefault();
    this.commit();
    this.moveTo(place, event.shiftKey);
  }

  /** The place of the cell in which a mouse event happened. */
  private placeOf({ target }: Event): Place | undefined {
    const cell = (target as Element).closest('td');
    return cell
      ? { row: (cell.parentElement as HTMLTableRowElement).sectionRowIndex, column: cell.cellIndex }
      : undefined;
  }

  private readonly mouse = (event: MouseEvent): void => {
    const [place, target] = [this.placeOf(event), event.target as Element];
    if (!place || target instanceof HTMLInputElement) return;
    const { session, current, cursor, typed } = this;
    const isRow = place.row < current.rows.length;
    if (event.type === 'mousedown') return this.press(event, place);
    if (typed !== undefined) return;
    if (event.type === 'mouseover') {
      this.sweeping &&= event.buttons === 1;
      if (this.sweeping && (place.row !== cursor.row || place.column !== cursor.column)) this.moveTo(place, true);
    } else if (event.type === 'click') {
      if (!isRow || target.closest('button')) this.open();
    } else if (isRow && event.type === 'contextmenu') {
      event.preventDefault();
      COLUMNS[0].open?.(contextOf(session, current, place.row), target.closest('td') ?? target);
    } else if (isRow && !target.closest('button')) {
      if (COLUMNS[place.column].name === 'definition') this.open();
      else this.startTyping();
    }
  };

  private readonly drag = (event: DragEvent): void => {
    const row = (event.target as Element).closest('tr')?.sectionRowIndex ?? 0;
    const move = this.dragging.handle(event, Math.min(row, this.current.rows.length - 1));
    if (move) this.moveRow(move.from, move.to);
    this.requestUpdate();
  };

  private moveRow(from: number, to: number): void {
    const { session, current, cursor } = this;
    if (!current.rows[from] || !current.rows[to]) return;
    session.edit(`moving ${current.rows[from].field}`, moveRow(current, from, to));
    this.moveTo({ ...cursor, row: to });
  }

  /** Typing ends when the focus leaves the box, but not when it leaves the window. */
  private readonly left = (): void =>
    queueMicrotask(() => this.querySelector('input') === document.activeElement || this.commit());

  protected override willUpdate(): void {
    if (this.cursor.row > this.current.rows.length) this.cursor = this.anchor = this.clamped(this.cursor);
  }

  protected override render(): TemplateResult {
    const { session, current, range, cursor, typed, mouse, drag } = this;
    const problems = session.runner.diagnosticsAt([...current.path, 'worksheet']);
    const selected = new Set(range.rows);
    const row = (at: number): unknown =>
      gridRow(session, current, at, {
        cursor: at === cursor.row ? { column: cursor.column, typed } : undefined,
        selected: selected.has(at) ? range.columns : [],
        problems: problems.filter(({ path = [] }) => path[3] === at),
        drop: this.dragging.sideAt(at),
      });
    return html`<table
      class="worksheet of-${current.type}"
      role="grid"
      aria-label="Worksheet of ${current.name}"
      aria-multiselectable="true"
      @keydown=${this.keydown}
    >
      <thead>
        <tr role="row">
          ${columnsFor(current).map(({ name, heading, meaning, caption }) => html`<th role="columnheader" class=${name} title=${meaning}>${heading}${caption ? html`<small>${caption}</small>` : nothing}</th>`)}
        </tr>
      </thead>
      <tbody
        @mousedown=${mouse}
        @mouseover=${mouse}
        @click=${mouse}
        @dblclick=${mouse}
        @contextmenu=${mouse}
        @dragstart=${drag}
        @dragover=${drag}
        @drop=${drag}
        @dragend=${drag}
        @focusout=${this.left}
      >
        ${Array.from({ length: current.rows.length + 1 }, (_, at) => row(at))}
      </tbody>
    </table>`;
  }
}

customElements.define('ff-worksheet', WorksheetGrid);
