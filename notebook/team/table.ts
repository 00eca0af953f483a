import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { icon } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { properties, View } from '../controls/view.ts';

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => unknown;
  /** With it, a click on the title sorts by this value. */
  readonly sort?: (row: Row) => string | number;
  readonly numeric?: boolean;
}

export interface TableOptions<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  /** Unique, and what a screen reader calls the row. */
  readonly name: (row: Row) => string;
  readonly columns: readonly Column<Row>[];
  /** Shown in place of a table without rows. */
  readonly empty: unknown;
  readonly menu?: (row: Row) => readonly MenuEntry[];
  /** Gives each row a box. */
  readonly chosen?: { readonly names: ReadonlySet<string>; readonly change: (names: Set<string>) => unknown };
}

const ROWS_AT_ONCE = 200;
const collator = new Intl.Collator(undefined, { numeric: true });

class Table<Row> extends View {
  static override properties = properties('options', 'order', 'more');
  declare options: TableOptions<Row>;
  declare private order?: { readonly title: string; readonly sign: number };
  declare private more?: number;

  private sorted(): readonly Row[] {
    const { options, order } = this;
    const value = options.columns.find(({ title }) => title === order?.title)?.sort;
    if (!value || !order) return options.rows;
    const compare = (a: string | number, b: string | number): number =>
      typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
    return options.rows.toSorted((a, b) => order.sign * compare(value(a), value(b)));
  }

  private head({ title, sort, numeric }: Column<Row>): TemplateResult {
    const sign = this.order?.title === title ? this.order.sign : 0;
    const button = html`<button type="button" @click=${() => (this.order = { title, sign: -sign || 1 })}>
      ${title}${sign ? icon(sign > 0 ? 'chevron-up' : 'chevron-down') : nothing}
    </button>`;
    const direction = sign > 0 ? 'ascending' : 'descending';
    return html`<th scope="col" class=${numeric ? 'numeric' : ''} aria-sort=${sign ? direction : nothing}>
      ${sort ? button : title}
    </th>`;
  }

  private box(label: string, rows: readonly Row[]): unknown {
    const { chosen, name } = this.options;
    if (!chosen) return nothing;
    const own = new Set(rows.map(name));
    const count = [...own].filter((each) => chosen.names.has(each)).length;
    const others = (): string[] => [...chosen.names].filter((each) => !own.has(each));
    return html`<td class="tight">
      <input
        type="checkbox"
        aria-label=${label}
        .checked=${live(count === own.size)}
        .indeterminate=${count > 0 && count < own.size}
        @change=${() => chosen.change(new Set(count === own.size ? others() : [...others(), ...own]))}
      />
    </td>`;
  }

  protected override render(): TemplateResult {
    const { label, name, columns, empty, menu } = this.options;
    const rows = this.sorted();
    if (!rows.length) return html`<div class="empty">${empty}</div>`;
    const shown = ROWS_AT_ONCE + (this.more ?? 0);
    const line = (row: Row): TemplateResult =>
      html`<tr>
        ${this.box(`Choose ${name(row)}`, [row])}
        ${columns.map(({ cell, numeric }) => html`<td class=${numeric ? 'numeric' : ''}>${cell(row)}</td>`)}
        ${menu ? html`<td class="tight">${menuButton(`Actions for ${name(row)}`, () => menu(row))}</td>` : nothing}
      </tr>`;
    const more = html`<button type="button" class="more" @click=${() => (this.more = shown)}>
      Show more (${rows.length - shown} left)
    </button>`;
    return html`<div class="listing" role="group" aria-label=${label} tabindex="0">
        <table>
          <thead>
            <tr>
              ${this.box('Choose all', rows)}${columns.map((column) => this.head(column))}
              ${menu ? html`<th scope="col"><span class="hidden">Actions</span></th>` : nothing}
            </tr>
          </thead>
          <tbody>
            ${repeat(rows.slice(0, shown), name, line)}
          </tbody>
        </table>
      </div>
      ${rows.length > shown ? more : nothing}`;
  }
}

customElements.define('ff-listing', Table);

export function table<Row>(options: TableOptions<Row>): TemplateResult {
  return html`<ff-listing .options=${options}></ff-listing>`;
}
