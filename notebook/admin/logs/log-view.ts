// What the tabs of the error log and the audit trail share: filters, pages, the export and one entry's dialog.
import { html, nothing, type TemplateResult } from 'lit';
import { grouped } from '../../../core/index.ts';
import { openDialog } from '../../controls/dialog.ts';
import { type Choice, selectField, textField } from '../../controls/form.ts';
import { icon, iconButton } from '../../controls/icons.ts';
import { attempt } from '../../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../../controls/menu.ts';
import { properties, View } from '../../controls/view.ts';
import '../../styles/operation.css';
import { api, download, request } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { keepInAddress } from '../../team/place.ts';
import { type Column, table } from '../../team/table.ts';
import { retentionDialog } from './retention-dialog.ts';

const PAGE_SIZE = 50;
const TYPING_MS = 250;

export interface LogEntry {
  readonly id: number;
  readonly at: string;
}

/** For the actions of a log. */
export interface Found {
  readonly filter: Readonly<Record<string, string>>;
  readonly total: number;
  readonly reload: () => unknown;
}

export interface Log<Entry extends LogEntry> {
  readonly name: 'audit' | 'errors';
  readonly title: string;
  readonly explanation: string;
  readonly filters: readonly { key: string; label: string; example?: string; choices?: readonly Choice[] }[];
  readonly columns: readonly Column<Entry>[];
  readonly details: (entry: Entry) => TemplateResult;
  readonly actions: (found: Found) => readonly MenuEntry[];
  readonly entryActions?: (entry: Entry, found: Found) => readonly MenuEntry[];
}

interface LogPage<Entry> {
  readonly entries: readonly Entry[];
  readonly total: number;
  readonly next?: number;
}

/** A day on the reader's clock as the API takes it. Anything else goes as it is, for the server to judge. */
export function onThisClock(day: string, time: string): string {
  const date = new Date(`${day}T${time}`);
  return Number.isNaN(date.getTime()) ? day : date.toISOString();
}

export function exactTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

class LogView<Entry extends LogEntry> extends View {
  static override properties = properties('log', 'typed');
  declare log: Log<Entry>;
  declare typed: Readonly<Record<string, string>>;
  /** Where each page after the first begins, up to the one shown. */
  private starts: number[] = [];
  private typing?: ReturnType<typeof setTimeout>;
  private readonly page = new Loaded(this, async () => {
    const [filter, skipped] = [this.filter, this.starts.length * PAGE_SIZE];
    const query = { ...filter, before: this.starts.at(-1), limit: PAGE_SIZE };
    return { ...(await api.get<LogPage<Entry>>(this.log.name, { query })), filter, skipped };
  });

  private get filter(): Record<string, string> {
    const { since = '', until = '', ...rest } = this.typed;
    const all = { ...rest, since: onThisClock(since, '00:00'), until: onThisClock(until, '23:59:59.999') };
    return Object.fromEntries(
      Object.entries(all).flatMap(([key, value]) => (value.trim() ? [[key, value.trim()]] : [])),
    );
  }

  /** By the filter of what is on the screen, which may lag behind the typing. */
  private get found(): Found {
    const { filter = this.filter, total = 0 } = this.page.value ?? {};
    return { filter, total, reload: () => this.turnTo([]) };
  }

  private turnTo(starts: number[]): Promise<void> {
    this.starts = starts;
    return this.page.reload();
  }

  private narrow(typed: Readonly<Record<string, string>>): void {
    keepInAddress((this.typed = typed));
    clearTimeout(this.typing);
    this.typing = setTimeout(() => void this.turnTo([]), TYPING_MS);
  }

  private filters(): TemplateResult {
    const { typed } = this;
    const set = (key: string) => (value: string) => this.narrow({ ...this.typed, [key]: value });
    return html`<div class="filters log-filters" role="search">
      ${textField('Search', typed.search, set('search'), { type: 'search' })}
      ${textField('From', typed.since, set('since'), { type: 'date' })}
      ${textField('To', typed.until, set('until'), { type: 'date' })}
      ${this.log.filters.map(({ key, label, example, choices }) =>
        choices
          ? selectField(label, typed[key], choices, set(key))
          : textField(label, typed[key], set(key), { placeholder: example }),
      )}
    </div>`;
  }

  private opener(entry: Entry): TemplateResult {
    const { title, details } = this.log;
    const open = (): unknown =>
      openDialog({ title: `${title}, entry ${entry.id}`, size: 'wide', body: () => details(entry) });
    return html`<button type="button" class="log-time" title="Show entry ${entry.id}" @click=${open}>
      ${exactTime(entry.at)}
    </button>`;
  }

  private listing({ entries, total, next, skipped }: LogPage<Entry> & { skipped: number }): TemplateResult {
    const [{ title, columns, entryActions }, { starts, found }] = [this.log, this];
    const clear = html`<button type="button" @click=${() => this.narrow({})}>Clear the filters</button>`;
    const rows = table<Entry>({
      label: title,
      rows: entries,
      name: ({ id }) => `entry ${id}`,
      columns: [{ title: 'Time', cell: (entry) => this.opener(entry) }, ...columns],
      menu: entryActions && ((entry) => entryActions(entry, found)),
      empty: Object.keys(found.filter).length
        ? html`<p>Nothing matches. A filter is the whole value, in which * stands for any text.</p>
            ${clear}`
        : 'There are no entries.',
    });
    const range = `${grouped(skipped + 1)} to ${grouped(skipped + entries.length)} of ${grouped(total)}`;
    const older = (): unknown => next && next !== starts.at(-1) && this.turnTo([...starts, next]);
    return html`${rows}
      <div class="log-pages">
        <span role="status">${entries.length ? range : nothing}</span>
        ${iconButton('chevron-up', 'Newer entries', () => this.turnTo(starts.slice(0, -1)), { disabled: !starts.length })}
        ${iconButton('chevron-down', 'Older entries', older, { disabled: !next })}
      </div>`;
  }

  protected override render(): TemplateResult {
    const { name, title, explanation, actions } = this.log;
    const save = (): Promise<void> =>
      attempt('export the log', () =>
        download(request('GET', `${name}.csv`, undefined, { query: this.filter }), `${name}.csv`),
      );
    const more = (): MenuEntry[] => [
      { label: 'Keep entries for…', act: () => retentionDialog(name).then(this.found.reload) },
      ...actions(this.found),
    ];
    const buttons = html`${iconButton('refresh-cw', 'Refresh', this.found.reload)}
      <button type="button" @click=${save}>${icon('download')}Export CSV</button>${menuButton('More actions', more)}`;
    return html`${screenHead(title, explanation, html`<div class="head-buttons">${buttons}</div>`)}${this.filters()}${this.page.show((page) => this.listing(page))}`;
  }
}

customElements.define('ff-log', LogView);

export function logTab<Entry extends LogEntry>(log: Log<Entry>, query: URLSearchParams): TemplateResult {
  const keys = ['search', 'since', 'until', ...log.filters.map(({ key }) => key)];
  const typed = Object.fromEntries([...query].filter(([key]) => keys.includes(key)));
  return html`<ff-log .log=${log} .typed=${typed}></ff-log>`;
}
