import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { quoted, readChange } from '../../core/index.ts';
import { box, DataGrid, type PlacedColumn } from '../controls/data-grid.ts';
import { properties } from '../controls/view.ts';
import { shownText } from '../engine/grid-texts.ts';
import type { ChangeTable, HeldChange, Identity } from '../engine/outcomes.ts';

export interface Position {
  readonly row: number;
  readonly column: number;
}

/** What the grid shows, and whom it tells. */
export interface Editing {
  readonly table: ChangeTable;
  /** The changes that apply. */
  readonly changes: readonly HeldChange[];
  readonly set: (change: Omit<HeldChange, 'id'>) => void;
  readonly restore: (change: HeldChange) => void;
  /** Why the typed value will not do, or nothing once it is mended or given up. */
  readonly say: (problem?: string) => void;
  readonly moved: () => void;
}

const CELL_ID = 'change-cell';
/** In pixels, so that a short value has room to grow. */
const LEAST_EDITOR = 150;

/** A report's records, which the keyboard edits as it would a spreadsheet. */
export class ChangeGrid extends DataGrid {
  static override properties = properties('editing');
  declare editing: Editing;
  private position: Position = { row: 0, column: 0 };
  private isTyping = false;
  private typedRow: readonly string[] = [];
  private isRefused = false;
  private changed = new Map<string, HeldChange>();

  constructor() {
    super();
    this.addEventListener('keydown', (event) => (this.isTyping ? this.editorKey(event) : this.gridKey(event)));
  }

  get row(): number {
    return this.position.row;
  }

  /** That of the current cell. */
  get change(): HeldChange | undefined {
    return this.changeAt(this.position);
  }

  private get editor(): HTMLTextAreaElement {
    return this.querySelector('textarea') as HTMLTextAreaElement;
  }

  override focus(): void {
    this.querySelector<HTMLElement>('.data-grid')?.focus({ preventScroll: true });
  }

  goTo({ row, column = this.position.column }: Partial<Position> & { row: number }): void {
    const { count, columns } = this.source;
    const within = (index: number, length: number): number => Math.max(0, Math.min(length - 1, index));
    this.position = { row: within(row, count), column: within(column, columns.length) };
    this.reveal(this.position.row, this.position.column);
    this.editing.moved();
  }

  private changeAt({ row, column }: Position): HeldChange | undefined {
    return this.changed.get(`${row + 1} ${this.source.columns[column]?.name}`);
  }

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    if (changed.has('editing'))
      this.changed = new Map(this.editing.changes.map((change) => [`${change.record} ${change.field}`, change]));
  }

  /** The box takes the focus at once, so that the key that opened it types into it. */
  private begin(text?: string): void {
    const values = this.rowAt(this.position.row);
    if (!values) return;
    this.isTyping = true;
    this.goTo(this.position);
    this.performUpdate();
    this.editor.value = text ?? this.change?.value ?? values[this.position.column + 1];
    this.editor.focus({ preventScroll: true });
    this.editor.select();
    // Its row may be scrolled away, and forgotten, before the typing ends.
    this.typedRow = values;
  }

  private end(): void {
    const hadFocus = document.activeElement === this.editor;
    this.isTyping = this.isRefused = false;
    if (hadFocus) this.focus();
    this.editing.say();
    this.requestUpdate();
  }

  /** Returns whether the value was taken. */
  private give(text: string, values: readonly string[]): boolean {
    const [{ row, column }, { table, set, say }] = [this.position, this.editing];
    const { name, format } = table.columns[column];
    const reading = readChange(text, format, table.dates);
    if ('problem' in reading) {
      this.isRefused = true;
      say(`${name} stays as it is: ${quoted(text)} ${reading.problem}.`);
      return false;
    }
    const identity = JSON.parse(values[values.length - 1]) as Identity;
    const was = values[column + 1];
    // A box gives back every line break as a line feed.
    const value = text === was.replace(/\r\n?/g, '\n') ? was : shownText(reading.value, format);
    set({ record: row + 1, field: name, value, was, identity, data: table.data });
    return true;
  }

  /** Ends any typing, unless its value is refused. */
  commit(): boolean {
    if (!this.isTyping) return true;
    const taken = this.give(this.editor.value, this.typedRow);
    if (taken) this.end();
    return taken;
  }

  private editorKey(event: KeyboardEvent): void {
    const { key, shiftKey, altKey, isComposing } = event;
    const { row, column } = this.position;
    // Undo in the box is the box's own.
    if (key !== 'Tab') event.stopPropagation();
    if (isComposing) return;
    const back = shiftKey ? -1 : 1;
    const moves: Record<string, Position | undefined> = {
      Enter: { row: row + back, column },
      Tab: { row, column: column + back },
      ArrowDown: { row: row + 1, column },
      ArrowUp: { row: row - 1, column },
    };
    const move = moves[key];
    if ((!move && key !== 'Escape') || (key.startsWith('Arrow') && this.editor.value.includes('\n'))) return;
    event.preventDefault();
    if (!move) this.end();
    else if (key === 'Enter' && altKey)
      this.editor.setRangeText('\n', this.editor.selectionStart, this.editor.selectionEnd, 'end');
    else if (this.commit()) this.goTo(move);
  }

  private gridKey(event: KeyboardEvent): void {
    const { key, altKey } = event;
    // AltGr arrives as Ctrl with Alt, and types a character.
    const command = event.metaKey || (event.ctrlKey && !altKey);
    const { row, column } = this.position;
    const page = Math.max(1, this.view.itemAt(1) - this.view.itemAt(0) - 1);
    const far = command ? Infinity : 1;
    const moves: Record<string, Position | undefined> = {
      ArrowUp: { row: row - far, column },
      ArrowDown: { row: row + far, column },
      ArrowLeft: { row, column: column - far },
      ArrowRight: { row, column: column + far },
      PageUp: { row: row - page, column },
      PageDown: { row: row + page, column },
      Home: { row: command ? 0 : row, column: 0 },
      End: { row: command ? Infinity : row, column: Infinity },
    };
    const [move, values, { change }] = [moves[key], this.rowAt(row), this];
    if (move) this.goTo(move);
    else if (key === 'Enter' || key === 'F2') this.begin();
    else if (key === 'Backspace' && command) void (change && this.editing.restore(change));
    else if (key === 'Delete' || key === 'Backspace') void (values && this.give('', values));
    else {
      const types = command ? key === 'v' : [...key].length === 1 || key === 'Dead' || key === 'Process';
      return types ? this.begin('') : undefined;
    }
    event.preventDefault();
  }

  private pressed(event: MouseEvent, position: Position): void {
    if (this.commit()) return this.goTo(position);
    event.preventDefault();
  }

  protected override get activeCell(): string | undefined {
    return this.view.visible(4).includes(this.position.row) ? CELL_ID : '';
  }

  protected override cell(row: number, column: PlacedColumn, own = ''): TemplateResult {
    const position = { row, column: column.index };
    const change = this.changeAt(position);
    const isCurrent = row === this.position.row && column.index === this.position.column;
    return html`<div
      role="gridcell"
      id=${isCurrent ? CELL_ID : nothing}
      aria-colindex=${column.index + 2}
      aria-selected=${isCurrent}
      class="${column.numeric ? 'numeric' : ''} ${change ? 'changed' : ''}"
      style=${box(column)}
      title=${change ? `${change.value || 'Empty'}, changed from ${own || 'empty'}` : own.length > 30 ? own : ''}
      @mousedown=${(event: MouseEvent) => this.pressed(event, position)}
      @dblclick=${() => this.isTyping || this.begin()}
    >
      ${change?.value ?? own}${change ? html`<span class="hidden">, changed from ${own || 'empty'}</span>` : nothing}
    </div>`;
  }

  /** One box for all cells, outside the rows, so that scrolling never takes it away. */
  protected override overlay(columns: readonly PlacedColumn[]): unknown {
    const [{ row }, column] = [this.position, columns.at(this.position.column)];
    if (!column) return nothing;
    const room = columns.slice(column.index).reduce((sum, { width }) => sum + width, 0);
    const width = column.numeric ? column.width : Math.min(Math.max(column.width, LEAST_EDITOR), room);
    return html`<div
      role="row"
      class="change-editor"
      ?hidden=${!this.isTyping}
      style=${styleMap({ top: `${this.view.topOf(row)}px` })}
    >
      <div role="gridcell" style=${box({ left: column.left, width })}>
        <textarea
          rows="1"
          wrap="off"
          spellcheck="false"
          class=${column.numeric ? 'numeric' : ''}
          aria-label="${column.name} of record ${row + 1}"
          aria-invalid=${this.isRefused}
          @blur=${() => document.hasFocus() && this.commit()}
        ></textarea>
      </div>
    </div>`;
  }
}

customElements.define('ff-change-grid', ChangeGrid);
