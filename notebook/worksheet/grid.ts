import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { type Diagnostic, isError } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { openMenu } from '../controls/menu.ts';
import { properties, SessionView } from '../controls/view.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { addPrinted, moveRow } from '../document/worksheet.ts';
import { COLUMNS, FIELD_COLUMN } from './columns.ts';
import { fieldMenu } from './menus.ts';
import { contextOf, type Place, Range } from './range.ts';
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
  static override properties = properties('transaction', 'cursor', 'anchor', 'typed', 'dropAt');
  declare transaction: DraftTransaction;
  declare private cursor: Place;
  /** The other corner of the selected range. */
  declare private anchor: Place;
  /** The text that the cell being edited started with. */
  declare private typed?: string;
  declare private dropAt?: number;
  private dragged?: number;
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
    if (!isNew && !COLUMNS[column].put) return this.open();
    this.typed = text ?? (isNew ? '' : COLUMNS[column].text(contextOf(this.session, this.current, row)));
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
      const [column, context] = [COLUMNS[cursor.column], contextOf(session, current, cursor.row)];
      if (text !== column.text(context))
        session.edit(`changing ${context.row.field}`, (column.type ?? column.put)?.(context, text) ?? []);
    } else if (text.trim()) {
      const field = session.fields(current).find(text.trim());
      if (!field) return newUserField(session, current.index, { field: text.trim() });
      session.edit(`adding ${field.name}`, addPrinted(current, [{ field: field.written }]));
      if (next) this.moveTo(next);
    }
  }

  private open(): void {
    const { session, current, cursor, cursorCell } = this;
    if (!cursorCell) return;
    if (cursor.row === current.rows.length) openMenu(cursorCell, 'Add a field', fieldMenu(session, current));
    else COLUMNS[cursor.column].open?.(contextOf(session, current, cursor.row), cursorCell);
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
    else if (step && altKey && shiftKey && !step[1]) {
      const to = cursor.row + Math.sign(step[0]);
      if (!current.rows[to] || !current.rows[cursor.row]) return true;
      session.edit(`moving ${current.rows[cursor.row].field}`, moveRow(current, cursor.row, to));
      this.moveTo({ ...cursor, row: to });
    } else if (key === ' ' || (key === 'ArrowDown' && altKey)) this.open();
    else if (step && !altKey) {
      const far = command ? 10_000 : 1;
      this.moveTo({ row: cursor.row + step[0] * far, column: cursor.column + step[1] * far }, shiftKey);
    } else if (key === 'a' && command) {
      this.anchor = { row: 0, column: FIELD_COLUMN };
      this.moveTo({ row: current.rows.length - 1, column: COLUMNS.length - 2 }, true);
    } else if (key === 'Delete' || key === 'Backspace') {
      session.edit('clearing cells', this.range.clear());
      this.moveTo(cursor);
    } else if (key === 'Enter' && !command && COLUMNS[cursor.column].open) this.open();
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
    if (event.target instanceof HTMLInputElement) return;
    // The grip must keep its default, which starts the drag.
    if (place.column) event.preventDefault();
    this.commit();
    this.moveTo(place, event.shiftKey);
  }

  private drag(event: DragEvent, row: number): void {
    const { dragged, current } = this;
    if (event.type === 'dragstart') {
      this.dragged = row;
      event.dataTransfer?.setData('application/x-fanfold-row', String(row));
      return event.dataTransfer?.setDragImage(event.currentTarget as Element, 12, 12);
    }
    if (dragged === undefined) return;
    event.preventDefault();
    const to = Math.min(row, current.rows.length - 1);
    this.dropAt = event.type === 'dragover' ? to : undefined;
    if (event.type !== 'dragover') this.dragged = undefined;
    if (event.type !== 'drop' || to === dragged) return;
    this.session.edit(`moving ${current.rows[dragged].field}`, moveRow(current, dragged, to));
    this.moveTo({ row: to, column: 0 });
  }

  private input(label: string, column: number): TemplateResult {
    const fields = this.session.fields(this.current);
    const list = column === FIELD_COLUMN ? `fields-${this.current.index}` : undefined;
    return html`<input
        aria-label=${label}
        list=${list ?? nothing}
        autocomplete="off"
        spellcheck="false"
        data-own-undo
        .value=${this.typed ?? ''}
        @blur=${() => queueMicrotask(() => this.querySelector('input') === document.activeElement || this.commit())}
      />
      ${list ? html`<datalist id=${list}>${[...fields.distinct, ...fields.system].map(({ written }) => html`<option value=${written}></option>`)}</datalist>` : nothing}`;
  }

  private row(row: number, range: Range, problems: readonly Diagnostic[]): TemplateResult {
    const { cursor, current, dropAt, dragged = 0 } = this;
    const context = row < current.rows.length ? contextOf(this.session, current, row) : undefined;
    const cells = COLUMNS.map(({ name, heading, keys = [], text, shown, open }, column) => {
      const isCursor = cursor.row === row && cursor.column === column;
      const problem = problems.find(({ path = [] }) => path[3] === row && keys.includes(String(path[4] ?? 'field')));
      const opens = context ? open && name !== 'ref' : column === FIELD_COLUMN;
      const label = context ? `${heading} of ${context.row.field}` : 'Add a field';
      const content = context
        ? (shown ?? text)(context)
        : column === FIELD_COLUMN
          ? html`<span class="faint">Add a field…</span>`
          : nothing;
      const opener = html`<button type="button" tabindex="-1" aria-label=${label} @click=${() => this.open()}>
        ${icon(name === 'info' ? 'info' : 'chevron-down')}
      </button>`;
      const selected = range.rows.includes(row) && range.columns.includes(column);
      return html`<td
        role="gridcell"
        class=${classMap({ [name]: true, error: Boolean(problem && isError(problem)), warning: Boolean(problem && !isError(problem)), opens: Boolean(opens) })}
        tabindex=${isCursor ? 0 : -1}
        aria-selected=${selected}
        title=${problem?.message ?? (context && name === 'functions' ? text(context) : '') ?? nothing}
        draggable=${column === 0 && context ? 'true' : nothing}
        @mousedown=${(event: MouseEvent) => this.press(event, { row, column })}
        @mouseenter=${({ buttons }: MouseEvent) => buttons === 1 && this.typed === undefined && this.contains(document.activeElement) && this.anchor.column && this.moveTo({ row, column }, true)}
        @click=${({ target }: Event) => !context && this.typed === undefined && !(target as Element).closest('button') && this.open()}
        @dblclick=${() => this.typed === undefined && context && (name === 'definition' ? this.open() : this.startTyping())}
        @contextmenu=${(event: Event) => context && (event.preventDefault(), COLUMNS[0].open?.(context, event.currentTarget as Element))}
      >
        ${isCursor && this.typed !== undefined ? this.input(label, column) : html`${content}${opens ? opener : nothing}`}
      </td>`;
    });
    const drag = (event: DragEvent): void => this.drag(event, row);
    const look = {
      unprinted: Boolean(context && !context.row.keys.seq),
      'drop-above': dropAt === row && row < dragged,
      'drop-below': dropAt === row && row > dragged,
    };
    return html`<tr class=${classMap(look)} @dragstart=${drag} @dragover=${drag} @drop=${drag} @dragend=${drag}>
      ${cells}
    </tr>`;
  }

  protected override willUpdate(): void {
    if (this.cursor.row > this.current.rows.length) this.cursor = this.anchor = this.clamped(this.cursor);
  }

  protected override render(): TemplateResult {
    const { current, range } = this;
    const problems = this.session.runner.diagnosticsAt([...current.path, 'worksheet']);
    return html`<table
      class="worksheet"
      role="grid"
      aria-label="Worksheet of ${current.name}"
      aria-multiselectable="true"
      @keydown=${this.keydown}
    >
      <thead>
        <tr>
          ${COLUMNS.map(({ name, heading, meaning, caption }) => html`<th scope="col" class=${name} title=${meaning}>${heading}${caption ? html`<small>${caption}</small>` : nothing}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${Array.from({ length: current.rows.length + 1 }, (_, row) => this.row(row, range, problems))}
      </tbody>
    </table>`;
  }
}

customElements.define('ff-worksheet', WorksheetGrid);
