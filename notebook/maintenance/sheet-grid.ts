import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { box, type PlacedColumn } from '../controls/data-grid.ts';
import { EditGrid, isCommand, type Position } from '../controls/edit-grid.ts';
import { icon } from '../controls/icons.ts';
import { properties } from '../controls/view.ts';
import { Area } from './area.ts';
import { columnOf } from './parts.ts';
import { type Sheet, shown } from './sheet.ts';
import { type Work } from './work.ts';

/** What the grid shows, and whom it tells. */
export interface Gridded {
  readonly work: Work;
  readonly sheet: Sheet;
  readonly moved: (position: Position) => void;
  /** Something to know of the last thing done. */
  readonly say: (note?: string) => void;
}

const CLIPBOARD_EVENTS = ['copy', 'cut', 'paste'] as const;
let sheets = 0;

/** A form's records as a spreadsheet: typing, ranges, the clipboard and filling. In a delete it ticks records. */
export class SheetGrid extends EditGrid {
  static override properties = properties('gridded');
  declare gridded: Gridded;
  /** The corner of the selected range that is opposite the current cell. */
  private corner: Position = { row: 0, column: 0 };
  /** What the mouse does while it stays down. */
  private dragging?: { readonly is: 'selecting' } | { readonly is: 'filling'; readonly row: number };
  private drawn?: { readonly sheet: Sheet; readonly key: string };
  /** The records may be fetched anew before the typing ends. */
  private typedIn?: Sheet;
  /** The column from which Tab has walked, to which Enter returns. */
  private home?: number;

  override connectedCallback(): void {
    super.connectedCallback();
    for (const name of CLIPBOARD_EVENTS) document.addEventListener(name, this.clipboard);
    addEventListener('mouseup', this.released);
    document.addEventListener('visibilitychange', this.hiding);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const name of CLIPBOARD_EVENTS) document.removeEventListener(name, this.clipboard);
    removeEventListener('mouseup', this.released);
    document.removeEventListener('visibilitychange', this.hiding);
  }

  /** A tab that is put away may never come back. */
  private readonly hiding = (): void => void (document.hidden && this.commit());

  draw(): void {
    this.performUpdate();
  }

  get area(): Area {
    return new Area(this.gridded.sheet, this.position, this.corner);
  }

  private get isDelete(): boolean {
    return this.gridded.sheet.form.kind === 'delete';
  }

  /** An add grows by a row as its last one is typed in, and the keys move on before that is drawn. */
  protected override within({ row, column }: Position): Position {
    return { ...super.within({ row, column }), row: Math.max(0, Math.min(this.gridded.sheet.count - 1, row)) };
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { sheet } = this.gridded;
    if (this.drawn?.sheet !== sheet) this.drawn = { sheet, key: String(sheets++) };
    const { fields, records, file } = sheet.form;
    const sample = (sheet.isAdd ? sheet.entries : records).slice(0, 100);
    const columns = fields.map((field, i) => {
      const texts = sample.map(({ values }) => shown(values, field) + (this.isDelete && !i ? 'box ' : ''));
      return columnOf(field, texts, field.heading + (field.required && sheet.takes(field) ? ' *' : ''));
    });
    const load = async (first: number, count: number): Promise<string[][]> => {
      await sheet.records.load(first, count).catch((thrown: Error) => this.gridded.say(thrown.message));
      const number = (row: number): string => (sheet.isAdd && row === sheet.count - 1 ? 'new' : String(row + 1));
      return Array.from({ length: count }, (_, i) => [number(first + i)]);
    };
    const before = this.source;
    this.source = {
      key: `${this.drawn.key} ${sheet.count}`,
      label: `Records of ${file}`,
      count: sheet.count,
      columns,
      load,
    };
    [this.position, this.corner] = [this.within(this.position), this.within(this.corner)];
    super.willUpdate(changed.set('source', before));
  }

  protected override updated(): void {
    super.updated();
    this.querySelector('.data-grid')?.setAttribute('aria-multiselectable', 'true');
  }

  protected override moved(): void {
    this.corner = this.position;
    this.gridded.moved(this.position);
  }

  private extend(to: Position): void {
    this.corner = this.within(to);
    this.reveal(this.corner.row, this.corner.column);
  }

  protected override onward(key: 'Tab' | 'Enter', step: number): Position {
    const [next, { home }] = [super.onward(key, step), this];
    this.home = key === 'Tab' ? (home ?? this.position.column) : undefined;
    return key === 'Enter' ? { ...next, column: home ?? next.column } : next;
  }

  protected override startingText(): string | undefined {
    const [{ sheet, say }, { row, column }] = [this.gridded, this.position];
    const field = sheet.form.fields[column];
    if (!sheet.takes(field) && !this.isDelete) say(`${field.heading} is display only.`);
    this.typedIn = sheet;
    return sheet.takes(field) && sheet.isLoaded(row) ? sheet.cell(row, field).text : undefined;
  }

  /** A value that does not fit is kept too, and marked. */
  protected override take(text: string): boolean {
    const [sheet, { row, column }] = [this.typedIn ?? this.gridded.sheet, this.position];
    sheet.put([{ row, field: sheet.form.fields[column], text }]);
    return true;
  }

  /** Does something to the selected cells, and selects what that has covered. */
  act(change: (area: Area) => Promise<Area | void>): Promise<void> {
    const [{ work, say }, { area }] = [this.gridded, this];
    return work.attempt('Fetching the records…', async () => {
      const { top, left, bottom, right, passedOver } = (await change(area)) ?? area;
      this.position = { row: top, column: left };
      this.corner = { row: bottom, column: right };
      this.gridded.moved(this.position);
      if (!this.isDelete) say(passedOver);
    });
  }

  private toggle(): Promise<void> {
    const { sheet } = this.gridded;
    const on = !sheet.isTicked(this.position.row);
    return this.act(async (area) => sheet.tick(await area.rows(), on));
  }

  protected override ownKey(event: KeyboardEvent): boolean {
    const [{ key, shiftKey }, command, { sheet }] = [event, isCommand(event), this.gridded];
    const move = this.destination(event, this.corner);
    if (move) this.home = undefined;
    if (move && shiftKey) this.extend(move);
    else if (key === 'a' && command) {
      this.position = { row: 0, column: 0 };
      this.corner = this.within({ row: sheet.count - (sheet.isAdd ? 2 : 1), column: Infinity });
      this.requestUpdate();
    } else if (this.isDelete) return key === ' ' && Boolean(this.toggle());
    else if (key === 'd' && command) void this.act((area) => area.fillDown());
    else if (key === 'Delete' || key === 'Backspace')
      void this.act((area) => area.write(() => (command ? undefined : '')));
    // Tab goes on through a record that is being typed, and otherwise out of the grid.
    else if (
      key === 'Tab' &&
      this.home !== undefined &&
      !shiftKey &&
      this.position.column < sheet.form.fields.length - 1
    )
      this.goTo(this.onward(key, 1));
    else if (key === 'Enter' && !command && this.home !== undefined) this.goTo(this.onward(key, 1));
    else return false;
    return true;
  }

  private readonly clipboard = (event: ClipboardEvent): void => {
    if (this.isTyping || !this.contains(document.activeElement)) return;
    event.preventDefault();
    const [{ type, clipboardData }, text] = [event, this.area.text()];
    const pasted = clipboardData?.getData('text/plain');
    if (type === 'paste') return void (pasted && !this.isDelete && this.act((area) => area.paste(pasted)));
    if (text !== undefined) clipboardData?.setData('text/plain', text);
    if (text !== undefined && type === 'copy') return;
    void this.act(async (area) => {
      // The event's own clipboard does not wait for records.
      if (text === undefined) await area.rows().then(() => navigator.clipboard.writeText(area.text() ?? ''));
      if (type === 'cut') await area.write(() => '');
    });
  };

  private pressed(event: MouseEvent, position: Position): void {
    if (event.button) return;
    const target = event.target as Element;
    this.commit();
    this.home = undefined;
    if (target.closest('.fill-handle')) return void (this.dragging = { is: 'filling', row: position.row });
    this.dragging = { is: 'selecting' };
    if (event.shiftKey) this.extend(position);
    else this.goTo(position);
    if (target.closest('.tick')) void this.toggle();
  }

  private entered({ buttons }: MouseEvent, position: Position): void {
    if (!this.dragging || buttons !== 1) return;
    if (this.dragging.is === 'selecting') this.corner = position;
    else this.dragging = { is: 'filling', row: position.row };
    // Showing the next row too lets a drag scroll on at the edge.
    const { row, column } = this.within({ ...position, row: position.row + Math.sign(position.row - this.row) });
    this.reveal(row, column);
  }

  private readonly released = (): void => {
    const { dragging, area } = this;
    this.dragging = undefined;
    if (dragging?.is === 'filling' && !area.has(dragging.row, area.left))
      void this.act(() => area.fillTo(dragging.row));
  };

  private doubled({ target }: MouseEvent): void {
    const { sheet } = this.gridded;
    if ((target as Element).closest('.fill-handle'))
      void this.act((area) => area.fillTo(sheet.count - (sheet.isAdd ? 2 : 1)));
    else if (!this.isTyping) this.begin();
  }

  protected override cell(row: number, placed: PlacedColumn): TemplateResult {
    const [{ work, sheet }, { area, dragging, isDelete }, column] = [this.gridded, this, placed.index];
    const [position, field] = [{ row, column }, sheet.form.fields[column]];
    const [{ text, was, isTyped }, problem] = [sheet.cell(row, field), work.problemAt(row, field)];
    const isCurrent = row === this.position.row && column === this.position.column;
    const fillsTo = dragging?.is === 'filling' ? dragging.row : area.top;
    const isTicked = isDelete && sheet.isLoaded(row) && sheet.isTicked(row);
    const note = problem ?? (was === undefined ? undefined : `Changed from ${was || 'empty'}`);
    const look = {
      numeric: placed.numeric,
      current: isCurrent,
      changed: was !== undefined,
      copied: sheet.isAdd && !isTyped,
      fixed: !isDelete && !sheet.takes(field),
      ticked: isTicked,
      filling:
        area.has(area.top, column) && row >= Math.min(area.top, fillsTo) && row <= Math.max(area.bottom, fillsTo),
    };
    const tick = html`<span class="tick" role="img" aria-label=${isTicked ? 'To delete' : 'To keep'}
      >${isTicked ? icon('check') : nothing}</span
    >`;
    const hasHandle = !isDelete && row === area.bottom && column === area.right;
    return html`<div
      role="gridcell"
      id=${isCurrent ? this.cellId : nothing}
      aria-colindex=${column + 2}
      aria-selected=${area.has(row, column)}
      aria-readonly=${!sheet.takes(field)}
      aria-invalid=${problem ? 'true' : nothing}
      aria-description=${note ?? nothing}
      class=${classMap(look)}
      style=${box(placed)}
      title=${note ?? (text.length > 30 ? text : '')}
      @mousedown=${(event: MouseEvent) => this.pressed(event, position)}
      @mouseenter=${(event: MouseEvent) => this.entered(event, position)}
      @dblclick=${(event: MouseEvent) => this.doubled(event)}
    >
      ${isDelete && !column ? tick : nothing}${text}${hasHandle ? html`<span class="fill-handle" title="Drag to fill, or double-click to fill to the end"></span>` : nothing}
    </div>`;
  }
}

customElements.define('ff-sheet-grid', SheetGrid);

declare global {
  interface HTMLElementTagNameMap {
    'ff-sheet-grid': SheetGrid;
  }
}
