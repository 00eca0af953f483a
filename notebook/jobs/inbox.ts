import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { checkbox } from '../controls/form.ts';
import { iconButton } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { properties, View } from '../controls/view.ts';
import { api, path } from '../team/api.ts';
import { confirmDialog } from '../team/form-dialog.ts';
import { isTeam } from '../team/me.ts';
import { byteSize, moment } from '../team/parts.ts';
import { hasStatus } from '../team/refusal.ts';
import { type Column, table } from '../team/table.ts';
import { Pager } from './pager.ts';
import { downloadReceived, showReceived, titleOf } from './received-dialog.ts';
import { type Received } from './shapes.ts';
import { noteUnread } from './unread.ts';
import { Watched } from './watched.ts';

const AT_ONCE = 50;

interface Listing {
  readonly total: number;
  readonly unread: number;
  readonly documents: readonly Received[];
}

/** One that has expired meanwhile needs nothing more. */
async function withEach(documents: readonly Received[], act: (address: string) => Promise<unknown>): Promise<void> {
  for (const { id } of documents)
    await act(path`inbox/${id}`).catch((thrown: unknown) => {
      if (!hasStatus(thrown, 404, 410)) throw thrown;
    });
}

class Inbox extends View {
  static override properties = properties('chosen', 'onlyUnread');
  declare private chosen?: ReadonlySet<string>;
  declare private onlyUnread?: boolean;
  private readonly pager = new Pager<number>(() => this.page.reload());
  private readonly page: Watched<Listing> = new Watched(this, async () => {
    const query = { unread: this.onlyUnread || undefined, limit: AT_ONCE, offset: this.pager.start };
    const listing = await api.get<Listing>('inbox', { query });
    noteUnread(listing.unread);
    if (!listing.documents.length && query.offset) this.pager.turnTo();
    return listing;
  });

  private async mark(documents: readonly Received[], read: boolean): Promise<void> {
    const others = documents.filter((each) => each.read !== read);
    await attempt('mark it', () => withEach(others, (address) => api.patch(address, { read })));
    await this.page.reload();
  }

  private async discard(documents: readonly Received[]): Promise<void> {
    const what = documents.length > 1 ? counted(documents.length, 'document') : documents[0].fileName;
    await confirmDialog(`Delete ${what}`, 'This cannot be undone.', 'Delete', () =>
      withEach(documents, (address) => api.delete(address)),
    );
    await this.page.reload();
  }

  private open(received: Received): Promise<void> {
    showReceived(received);
    return this.mark([received], true);
  }

  private save(received: Received): Promise<void> {
    return downloadReceived(received).then(() => this.mark([received], true));
  }

  private columns(): Column<Received>[] {
    const named = (received: Received): TemplateResult =>
      html`<button type="button" class="row-name ${received.read ? 'read' : ''}" @click=${() => this.open(received)}>
          ${titleOf(received)}
        </button>
        ${received.read ? nothing : html`<span class="tag busy">New</span>`}
        <small
          >${[received.subject && received.fileName, counted(received.records, 'record'), byteSize(received.size)].filter(Boolean).join(' · ')}</small
        >`;
    return [
      { title: 'Document', cell: named },
      ...(isTeam() ? [{ title: 'From', cell: ({ from }: Received) => from }] : []),
      { title: 'Received', cell: ({ receivedAt }) => moment(receivedAt) },
      {
        title: 'Download',
        cell: (received) => iconButton('download', `Download ${received.fileName}`, () => this.save(received)),
        numeric: true,
      },
    ];
  }

  private list({ documents, total }: Listing): TemplateResult {
    const name = ({ fileName, id }: Received): string => `${fileName} ${id}`;
    const chosen = documents.filter((each) => this.chosen?.has(name(each)));
    const next = (this.pager.start ?? 0) + AT_ONCE;
    const none = html`<b>Nothing has come yet</b
      ><span>A job or a schedule with the destination INBOX puts its report here.</span>`;
    const tools = html`<div class="filters inbox-tools">
      ${checkbox('Only unread', this.onlyUnread ?? false, (on) => ((this.onlyUnread = on), this.pager.turnTo()))}
      <button type="button" class="small" ?disabled=${!chosen.length} @click=${() => this.mark(chosen, true)}>
        Mark as read
      </button>
      <button type="button" class="small" ?disabled=${!chosen.length} @click=${() => this.discard(chosen)}>
        Delete…
      </button>
    </div>`;
    return html`${documents.length || this.onlyUnread ? tools : nothing}
    ${table<Received>({
      label: 'Inbox',
      rows: documents,
      name,
      columns: this.columns(),
      empty: this.onlyUnread ? 'You have read everything.' : none,
      chosen: { names: this.chosen ?? new Set(), change: (names) => (this.chosen = names) },
      menu: (received) => [
        { label: 'Open', act: () => this.open(received) },
        { label: received.read ? 'Mark as unread' : 'Mark as read', act: () => this.mark([received], !received.read) },
        { label: 'Delete…', act: () => this.discard([received]) },
      ],
    })}${this.pager.buttons(next < total ? next : undefined)}`;
  }

  protected override render(): unknown {
    return this.page.show((listing) => this.list(listing));
  }
}

customElements.define('ff-inbox', Inbox);
