import { html, nothing, type TemplateResult } from 'lit';
import { counted, grouped } from '../../../core/index.ts';
import type { UserFileInfo } from '../../../datasets/index.ts';
import { type Choice, selectField, textField } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { attempt } from '../../controls/local-files.ts';
import { type MenuEntry } from '../../controls/menu.ts';
import { toast } from '../../controls/toast.ts';
import { properties, View } from '../../controls/view.ts';
import { api } from '../../team/api.ts';
import { formDialog } from '../../team/form-dialog.ts';
import { Loaded } from '../../team/loaded.ts';
import { byteSize, screenHead } from '../../team/parts.ts';
import { table } from '../../team/table.ts';
import { describeDialog, removeDialog, retrieve } from '../../user-files/actions.ts';
import { followChanges } from '../../user-files/changes.ts';
import { sizeColumns } from '../../user-files/columns.ts';
import { exportFile } from '../../user-files/copies.ts';
import { isReadable, type PlacedFile, ownName } from '../../user-files/shapes.ts';
import { day, expiry, STATUSES } from '../../user-files/words.ts';

interface Purged {
  readonly files: readonly { owner: string; name: string; count: number; bytes: number }[];
  readonly cleared: readonly { owner: string; name: string }[];
}

const ANY_STATUS: readonly Choice[] = [['', 'Any'], ...Object.entries(STATUSES)];

async function allFiles(): Promise<PlacedFile[]> {
  const { files } = await api.get<{ files: UserFileInfo[] }>('all-user-files');
  return files.map((file) => ({ ...file, home: 'server', name: `${file.owner}/${ownName(file.name)}` }));
}

async function purge(): Promise<void> {
  const { files, cleared } = await api.post<Purged>('all-user-files/purge', { dryRun: true });
  if (!files.length && !cleared.length) return toast('Nothing is due to be purged.');
  await formDialog({
    title: 'Purge user files?',
    submit: 'Purge',
    danger: true,
    body: () =>
      html`<p>These can no longer be retrieved, and go for good.</p>
        <ul>
          ${files.map(({ owner, name, count, bytes }) => html`<li>${owner}/${name}: ${counted(count, 'record')}, ${byteSize(bytes)}</li>`)}
          ${cleared.map(({ owner, name }) => html`<li>The cleared records of ${owner}/${name}</li>`)}
        </ul>`,
    act: async () => {
      const done = await api.post<Purged>('all-user-files/purge', {});
      const also = done.cleared.length ? `, and the cleared records of ${counted(done.cleared.length, 'file')}` : '';
      toast(`Purged ${counted(done.files.length, 'file')}${also}.`);
    },
  });
}

function menuOf(file: PlacedFile): MenuEntry[] {
  const { status, keptUntil } = file;
  return [
    { label: 'Description and expiry…', disabled: status === 'deleted', act: () => describeDialog(file) },
    { label: 'Export', disabled: !isReadable(file), act: () => exportFile(file) },
    { label: 'Retrieve', disabled: !keptUntil || status === 'expired', act: () => retrieve(file) },
    { label: status === 'deleted' ? 'Delete for good…' : 'Delete…', act: () => removeDialog(file, 'delete') },
  ];
}

class UserFilesTab extends View {
  static override properties = properties('sought', 'status');
  declare private sought?: string;
  declare private status?: string;
  private readonly all = new Loaded(this, allFiles);
  private unfollow?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unfollow = followChanges(() => void this.all.reload());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unfollow?.();
  }

  private list(files: readonly PlacedFile[]): TemplateResult {
    const sought = this.sought?.trim().toLowerCase() ?? '';
    const rows = files.filter(
      ({ name, description = '', status }) =>
        `${name} ${description}`.toLowerCase().includes(sought) && (!this.status || status === this.status),
    );
    const total = (key: 'count' | 'bytes'): number => rows.reduce((sum, file) => sum + file[key], 0);
    const filters = html`<div class="filters">
      ${textField('Find an owner or a file', this.sought, (text) => (this.sought = text), { type: 'search' })}
      ${selectField('Status', this.status, ANY_STATUS, (status) => (this.status = status))}
      <span class="explanation" role="status"
        >${counted(rows.length, 'file')} · ${grouped(total('count'))} records · ${byteSize(total('bytes'))}</span
      >
    </div>`;
    return html`${files.length ? filters : nothing}
    ${table({
      label: 'User files',
      rows,
      name: ({ name }) => name,
      empty: files.length ? 'No file matches.' : 'No user has a file on this server.',
      menu: menuOf,
      columns: [
        { title: 'Owner', cell: ({ owner }) => owner, sort: ({ name }) => name },
        { title: 'Name', cell: ({ name }) => ownName(name), sort: ({ name }) => ownName(name) },
        ...sizeColumns(),
        { title: 'Last day', cell: expiry, sort: ({ expires = '9999' }) => expires },
        {
          title: 'Kept until',
          cell: ({ keptUntil }) => keptUntil && day(keptUntil),
          sort: ({ keptUntil = '9999' }) => keptUntil,
        },
      ],
    })}`;
  }

  protected override render(): TemplateResult {
    const button = html`<button type="button" @click=${() => attempt('purge', purge).then(this.all.reload)}>
      ${icon('trash-2')}Purge…
    </button>`;
    const explanation = html`Every user’s files on this server. Quotas, days to expiry and days of retrieval are set
      under <a href="#/admin/profiles">Profiles</a>.`;
    return html`${screenHead('User files', explanation, button)}${this.all.show((files) => this.list(files))}`;
  }
}

customElements.define('ff-admin-user-files', UserFilesTab);

export function tab(): TemplateResult {
  return html`<ff-admin-user-files></ff-admin-user-files>`;
}
