import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { box, DataGrid, type PlacedColumn } from './data-grid.ts';

export interface Position {
  readonly row: number;
  readonly column: number;
}

/** In pixels, so that a short value has room to grow. */
const LEAST_EDITOR = 150;

let grids = 0;

/** AltGr arrives as Ctrl with Alt, and types a character. */
export function isCommand({ metaKey, ctrlKey, altKey }: KeyboardEvent): boolean {
  return metaKey || (ctrlKey && !altKey);
}

/** A table with a current cell, which the keyboard moves and types in as it would in a spreadsheet. */
export abstract class EditGrid extends DataGrid {
  protected position: Position = { row: 0, column: 0 };
  protected isTyping = false;
  protected isRefused = false;
  protected readonly cellId = `current-cell-${grids++}`;

  constructor() {
    super();
    this.addEventListener('keydown', (event) => (this.isTyping ? this.editorKey(event) : this.gridKey(event)));
  }

  /** What the box starts with in the current cell; undefined if that takes no typing. */
  protected abstract startingText(): string | undefined;
  /** Gives the current cell a typed text. Returns whether it was taken. */
  protected abstract take(text: string): boolean;
  /** Returns whether it has dealt with a key that was pressed outside the box. */
  protected abstract ownKey(event: KeyboardEvent): boolean;
  protected abstract moved(extending: boolean): void;
  protected ended?(): void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.classList.add('edit-grid');
  }

  get row(): number {
    return this.position.row;
  }

  private get editor(): HTMLTextAreaElement {
    return this.querySelector('textarea') as HTMLTextAreaElement;
  }

  override focus(): void {
    this.querySelector<HTMLElement>('.data-grid')?.focus({ preventScroll: true });
  }

  protected within({ row, column }: Position): Position {
    const { count, columns } = this.source;
    const within = (index: number, length: number): number => Math.max(0, Math.min(length - 1, index));
    return { row: within(row, count), column: within(column, columns.length) };
  }

  goTo({ row, column = this.position.column }: Partial<Position> & { row: number }, extending = false): void {
    this.position = this.within({ row, column });
    this.reveal(this.position.row, this.position.column);
    this.moved(extending);
  }

  /** The box takes the focus at once, so that the key that opened it types into it. */
  protected begin(text?: string): void {
    const own = this.startingText();
    if (own === undefined) return;
    this.isTyping = true;
    this.goTo(this.position);
    this.performUpdate();
    this.editor.value = text ?? own;
    this.editor.focus({ preventScroll: true });
    this.editor.select();
  }

  private end(): void {
    const hadFocus = document.activeElement === this.editor;
    this.isTyping = this.isRefused = false;
    if (hadFocus) this.focus();
    this.ended?.();
    this.requestUpdate();
  }

  /** Ends any typing, unless its value is refused. */
  commit(): boolean {
    if (!this.isTyping) return true;
    const taken = this.take(this.editor.value);
    if (taken) this.end();
    return taken;
  }

  /** Where Tab or Enter leads from the box. */
  protected onward(key: 'Tab' | 'Enter', step: number): Position {
    const { row, column } = this.position;
    return key === 'Tab' ? { row, column: column + step } : { row: row + step, column };
  }

  private editorKey(event: KeyboardEvent): void {
    const { key, shiftKey, altKey, isComposing } = event;
    const { row, column } = this.position;
    // Undo in the box is the box's own.
    if (key !== 'Tab') event.stopPropagation();
    if (isComposing) return;
    const moves: Record<string, Position | undefined> = {
      ArrowDown: { row: row + 1, column },
      ArrowUp: { row: row - 1, column },
    };
    const move = key === 'Enter' || key === 'Tab' ? this.onward(key, shiftKey ? -1 : 1) : moves[key];
    if ((!move && key !== 'Escape') || (key.startsWith('Arrow') && this.editor.value.includes('\n'))) return;
    event.preventDefault();
    if (!move) this.end();
    else if (key === 'Enter' && altKey)
      this.editor.setRangeText('\n', this.editor.selectionStart, this.editor.selectionEnd, 'end');
    else if (this.commit()) this.goTo(move);
  }

  /** Where a key leads from a place, if it is one that moves. */
  protected destination(event: KeyboardEvent, { row, column }: Position): Position | undefined {
    const command = isCommand(event);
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
    return moves[event.key];
  }

  private gridKey(event: KeyboardEvent): void {
    const [{ key }, command] = [event, isCommand(event)];
    if (this.ownKey(event)) return event.preventDefault();
    const move = this.destination(event, this.position);
    if (move) this.goTo(move, event.shiftKey);
    else if ((key === 'Enter' && !command) || key === 'F2') this.begin();
    else return !command && ([...key].length === 1 || key === 'Dead' || key === 'Process') ? this.begin('') : undefined;
    event.preventDefault();
  }

  protected override get activeCell(): string | undefined {
    return this.view.visible(4).includes(this.position.row) ? this.cellId : '';
  }

  /** One box for all cells, outside the rows, so that scrolling never takes it away. */
  protected override overlay(columns: readonly PlacedColumn[]): TemplateResult | typeof nothing {
    const [{ row }, column] = [this.position, columns.at(this.position.column)];
    if (!column) return nothing;
    const room = columns.slice(column.index).reduce((sum, { width }) => sum + width, 0);
    const width = column.numeric ? column.width : Math.min(Math.max(column.width, LEAST_EDITOR), room);
    return html`<div
      role="row"
      class="cell-editor"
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
