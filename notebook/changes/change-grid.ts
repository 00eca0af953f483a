import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { quoted, readChange } from '../../core/index.ts';
import { box, type PlacedColumn } from '../controls/data-grid.ts';
import { EditGrid, isCommand, type Position } from '../controls/edit-grid.ts';
import { properties } from '../controls/view.ts';
import { shownText } from '../engine/grid-texts.ts';
import type { ChangeTable, HeldChange, Identity } from '../engine/outcomes.ts';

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

/** A report's records, which the keyboard edits as it would a spreadsheet. */
export class ChangeGrid extends EditGrid {
  static override properties = properties('editing');
  declare editing: Editing;
  private typedRow: readonly string[] = [];
  private changed = new Map<string, HeldChange>();

  /** That of the current cell. */
  get change(): HeldChange | undefined {
    return this.changeAt(this.position);
  }

  protected override moved(): void {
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

  protected override startingText(): string | undefined {
    const values = this.rowAt(this.position.row);
    if (!values) return undefined;
    // Its row may be scrolled away, and forgotten, before the typing ends.
    this.typedRow = values;
    return this.change?.value ?? values[this.position.column + 1];
  }

  protected override ended(): void {
    this.editing.say();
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

  protected override take(text: string): boolean {
    return this.give(text, this.typedRow);
  }

  protected override ownKey(event: KeyboardEvent): boolean {
    const [{ key }, values, { change }] = [event, this.rowAt(this.row), this];
    // The paste itself then goes into the box.
    if (key === 'v' && isCommand(event)) this.begin('');
    if (key !== 'Delete' && key !== 'Backspace') return false;
    if (key === 'Backspace' && isCommand(event)) void (change && this.editing.restore(change));
    else if (values) this.give('', values);
    return true;
  }

  private pressed(event: MouseEvent, position: Position): void {
    if (this.commit()) return this.goTo(position);
    event.preventDefault();
  }

  protected override cell(row: number, column: PlacedColumn, own = ''): TemplateResult {
    const position = { row, column: column.index };
    const change = this.changeAt(position);
    const isCurrent = row === this.position.row && column.index === this.position.column;
    return html`<div
      role="gridcell"
      id=${isCurrent ? this.cellId : nothing}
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
}

customElements.define('ff-change-grid', ChangeGrid);
