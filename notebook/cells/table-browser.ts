import { html, nothing, type TemplateResult } from 'lit';
import { grouped, type TableDescription } from '../../core/index.ts';
import { textInput } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { properties, View } from '../controls/view.ts';

const MOST_SHOWN = 200;

/** A database's tables, which unfold to their columns. */
export class TableBrowser extends View {
  static override properties = properties('tables', 'wanted', 'unfolded');
  declare tables: readonly TableDescription[];
  /** What a click does, as in "Insert Track". */
  declare verb: string;
  declare chosen: (table: TableDescription) => void;
  declare chosenColumn?: (column: TableDescription['columns'][0]) => void;
  declare private wanted?: string;
  declare private unfolded?: Readonly<Record<string, boolean>>;

  private isWanted({ name }: { name: string }): boolean {
    return name.toLowerCase().includes(this.wanted?.trim().toLowerCase() ?? '');
  }

  private column(table: TableDescription, column: TableDescription['columns'][0]): TemplateResult {
    const { name, type, key, description } = column;
    const insert = this.chosenColumn;
    return html`<li title=${description ?? nothing}>
      ${insert ? html`<button type="button" class="link" aria-label="${this.verb} ${name} of ${table.name}" @click=${() => insert(column)}>${name}</button>` : html`<span>${name}</span>`}
      <small>${[type, key && 'key', description].filter(Boolean).join(' · ')}</small>
    </li>`;
  }

  private table(table: TableDescription): TemplateResult {
    const { name, view, description, columns } = table;
    // A table that was found by a column shows that column.
    const isOpen = this.unfolded?.[name] ?? !this.isWanted(table);
    const toggle = (): void => void (this.unfolded = { ...this.unfolded, [name]: !isOpen });
    const shown = this.isWanted(table) ? columns : columns.filter((column) => this.isWanted(column));
    return html`<li>
      <div title=${description ?? nothing}>
        ${iconButton(isOpen ? 'chevron-down' : 'chevron-right', `${isOpen ? 'Hide' : 'Show'} the columns of ${name}`, toggle)}
        <button type="button" class="link" aria-label="${this.verb} ${name}" @click=${() => this.chosen(table)}>
          ${name}
        </button>
        <small>${[view && 'view', description].filter(Boolean).join(' · ')}</small>
      </div>
      ${
        isOpen
          ? html`<ul>
              ${shown.map((column) => this.column(table, column))}
            </ul>`
          : nothing
      }
    </li>`;
  }

  protected override render(): TemplateResult {
    const found = this.tables.filter((table) => [table, ...table.columns].some((each) => this.isWanted(each)));
    const more = found.length - MOST_SHOWN;
    const label = 'Find a table or column';
    return html`${textInput(label, this.wanted, (text) => (this.wanted = text), { type: 'search', placeholder: label })}
      <ul aria-label="Tables">
        ${found.slice(0, MOST_SHOWN).map((table) => this.table(table))}
        ${more > 0 ? html`<li><small>And ${grouped(more)} more. Type a part of the name.</small></li>` : nothing}
        ${found.length ? nothing : html`<li><small>No table was found.</small></li>`}
      </ul>`;
  }
}

customElements.define('ff-tables', TableBrowser);
