import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { GridColumn } from '../engine/outcomes.ts';
import { LongScroll } from './long-scroll.ts';
import { properties, View } from './view.ts';

const ROW_HEIGHT = 26;
const BLOCK = 64;
const BLOCKS_KEPT = 12;

export interface GridSource {
  /** Rows are loaded again when this changes. */
  readonly key: string;
  readonly label: string;
  readonly count: number;
  readonly columns: readonly GridColumn[];
  /** Each row starts with its record's number. */
  readonly load: (first: number, count: number) => Promise<string[][]>;
  /** What a column's header shows under its name. */
  readonly details?: (column: number) => TemplateResult;
}

export function box({ left, width }: { left: number; width: number }): ReturnType<typeof styleMap> {
  return styleMap({ left: `${left}px`, width: `${width}px` });
}

export interface PlacedColumn extends GridColumn {
  readonly index: number;
  /** In pixels, as `width` now is. */
  readonly left: number;
}

/** A table of any size. Only the rows and columns in view exist. It is read-only, unless a subclass has an `activeCell`. */
export class DataGrid extends View {
  static override properties = properties('source');
  declare source: GridSource;
  protected readonly view = new LongScroll(this);
  private blocks = new Map<number, string[][] | undefined>();
  private loading = false;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('source') && (changed.get('source') as GridSource | undefined)?.key !== this.source.key)
      this.blocks = new Map();
    Object.assign(this.view, {
      count: this.source.count,
      itemHeight: ROW_HEIGHT,
      inset: this.source.details ? 62 : 30,
    });
  }

  /** One block at a time, so that fast scrolling leaves no queue behind. */
  protected override updated(): void {
    const { blocks, source } = this;
    const block = this.view
      .visible(4)
      .map((row) => Math.floor(row / BLOCK))
      .find((each) => !blocks.has(each));
    if (block === undefined || this.loading) return;
    this.loading = true;
    void source
      .load(block * BLOCK, Math.min(BLOCK, source.count - block * BLOCK))
      .catch(() => undefined)
      .then((rows) => {
        for (const old of [...blocks.set(block, rows).keys()].slice(0, -BLOCKS_KEPT)) blocks.delete(old);
        this.loading = false;
        this.requestUpdate();
      });
  }

  /** The id of the cell that the keyboard is on, or '' while that is scrolled away. */
  protected get activeCell(): string | undefined {
    return undefined;
  }

  /** What lies over the rows. */
  protected overlay?(columns: readonly PlacedColumn[]): unknown;

  /** Undefined until it has been loaded. */
  protected rowAt(index: number): readonly string[] | undefined {
    return this.blocks.get(Math.floor(index / BLOCK))?.[index % BLOCK];
  }

  private get numberWidth(): number {
    return 28 + 8 * Math.max(3, String(this.source.count).length);
  }

  private get placed(): PlacedColumn[] {
    const { columns, details } = this.source;
    let right = this.numberWidth;
    return columns.map((column, index) => {
      const width = Math.min(
        300,
        Math.max(details ? 148 : 72, 22 + 7.4 * Math.max(column.width, column.name.length + 1)),
      );
      return { ...column, index, left: (right += width) - width, width };
    });
  }

  /** Scrolls no further than it takes to show a cell whole, beside its record's number. */
  protected reveal(row: number, column: number): void {
    const { view } = this;
    const [scroller, { left, width }] = [this.querySelector('.data-grid') as HTMLElement, this.placed[column]];
    const [top, room] = [view.topOf(row) - scroller.scrollTop, scroller.clientHeight - view.inset];
    scroller.scrollLeft = Math.min(left - this.numberWidth, Math.max(scroller.scrollLeft, left + width - view.width));
    if (top < 0) view.scrollTo(row);
    else if (top + ROW_HEIGHT > room) view.scrollTo(row + 1 - room / ROW_HEIGHT);
    view.measure();
  }

  protected cell(_row: number, column: PlacedColumn, text = ''): TemplateResult {
    return html`<div
      role="cell"
      aria-colindex=${column.index + 2}
      class=${column.numeric ? 'numeric' : ''}
      style=${box(column)}
      title=${text.length > 30 ? text : ''}
    >
      ${text}
    </div>`;
  }

  protected override render(): TemplateResult {
    const { view, source, numberWidth, placed, activeCell } = this;
    const { columns, count, details, label } = source;
    const right = placed.reduce((sum, { width }) => sum + width, numberWidth);
    const shown = placed.filter(
      ({ left, width }) => left + width > view.left - 600 && left < view.left + view.width + 600,
    );
    const row = (index: number): TemplateResult => {
      const values = this.rowAt(index) ?? [];
      return html`<div role="row" aria-rowindex=${index + 2} style=${styleMap({ top: `${view.topOf(index)}px` })}>
        <div role="rowheader" style=${box({ left: 0, width: numberWidth })}>${values[0] ?? '…'}</div>
        ${shown.map((column) => this.cell(index, column, values[column.index + 1]))}
      </div>`;
    };
    return html`<div
      class="data-grid"
      role=${activeCell === undefined ? 'table' : 'grid'}
      aria-activedescendant=${activeCell || nothing}
      tabindex="0"
      aria-label=${label}
      aria-rowcount=${count + 1}
      aria-colcount=${columns.length + 1}
      ${ref(view.attach)}
      @scroll=${view.measure}
    >
      <div
        role="row"
        class="data-head"
        aria-rowindex="1"
        style=${styleMap({ width: `${right}px`, height: `${view.inset}px` })}
      >
        <div role="columnheader" class="data-corner" style=${box({ left: 0, width: numberWidth })}>Record</div>
        ${repeat(
          shown,
          ({ index }) => index,
          (column) =>
            html`<div
              role="columnheader"
              aria-colindex=${column.index + 2}
              class=${column.numeric && !details ? 'numeric' : ''}
              style=${box(column)}
            >
              <b title=${column.name}>${column.name}</b>${details?.(column.index)}
            </div>`,
        )}
      </div>
      <div
        role="rowgroup"
        class="data-rows"
        style=${styleMap({ width: `${right}px`, height: `${view.spacerHeight}px` })}
      >
        ${view.visible(4).map(row)}${this.overlay?.(placed)}
      </div>
    </div>`;
  }
}

customElements.define('ff-data-grid', DataGrid);
