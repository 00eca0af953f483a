import { html, type PropertyValues, type TemplateResult } from 'lit';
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

/** A read-only table of any size. Only the rows and columns in view exist. */
export class DataGrid extends View {
  static override properties = properties('source');
  declare source: GridSource;
  private readonly view = new LongScroll(this);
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

  protected override render(): TemplateResult {
    const { view, source } = this;
    const { columns, count, details, label } = source;
    const numberWidth = 28 + 8 * Math.max(3, String(count).length);
    let right = numberWidth;
    const placed = columns.map((column, index) => {
      const width = Math.min(
        300,
        Math.max(details ? 148 : 72, 22 + 7.4 * Math.max(column.width, column.name.length + 1)),
      );
      return { ...column, index, left: (right += width) - width, width };
    });
    const shown = placed.filter(
      ({ left, width }) => left + width > view.left - 600 && left < view.left + view.width + 600,
    );
    const box = ({ left, width }: { left: number; width: number }): ReturnType<typeof styleMap> =>
      styleMap({ left: `${left}px`, width: `${width}px` });
    const row = (index: number): TemplateResult => {
      const values = this.blocks.get(Math.floor(index / BLOCK))?.[index % BLOCK] ?? [];
      return html`<div role="row" aria-rowindex=${index + 2} style=${styleMap({ top: `${view.topOf(index)}px` })}>
        <div role="rowheader" style=${box({ left: 0, width: numberWidth })}>${values[0] ?? '…'}</div>
        ${shown.map((column) => html`<div role="cell" aria-colindex=${column.index + 2} class=${column.numeric ? 'numeric' : ''} style=${box(column)} title=${(values[column.index + 1]?.length ?? 0) > 30 ? values[column.index + 1] : ''}>${values[column.index + 1]}</div>`)}
      </div>`;
    };
    return html`<div
      class="data-grid"
      role="table"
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
        ${view.visible(4).map(row)}
      </div>
    </div>`;
  }
}

customElements.define('ff-data-grid', DataGrid);
