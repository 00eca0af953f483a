import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../../core/index.ts';
import { type Choice, selectField, textField } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { attempt } from '../../controls/local-files.ts';
import { menuButton } from '../../controls/menu.ts';
import { properties, View } from '../../controls/view.ts';
import { api, download, request } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { isTeam } from '../../team/me.ts';
import { moment, screenHead } from '../../team/parts.ts';
import { addressOf, keepInAddress } from '../../team/place.ts';
import { type Column, table } from '../../team/table.ts';
import { addUser, deleteUsers, userMenu } from './actions.ts';
import { importDialog } from './import-dialog.ts';
import { manyDialog } from './many-dialog.ts';
import { type Directory, groupNames, loadDirectory, type User } from './people.ts';

type Filters = Readonly<Partial<Record<'find' | 'group' | 'role' | 'state', string>>>;

export function userTags({ administrator, disabled }: User): TemplateResult {
  return html`${administrator ? html`<span class="tag good">Administrator</span>` : nothing}
  ${disabled ? html`<span class="tag warning">Disabled</span>` : nothing}`;
}

const COLUMNS: readonly Column<User>[] = [
  {
    title: 'Name',
    cell: (user) => html`<a href=${addressOf('admin', 'users', user.name)}>${user.name}</a> ${userTags(user)}`,
    sort: (user) => user.name,
  },
  { title: 'Full name', cell: (user) => user.fullName, sort: (user) => user.fullName ?? '' },
  { title: 'E-mail', cell: (user) => user.email, sort: (user) => user.email ?? '' },
  { title: 'Groups', cell: (user) => user.groups.join(', '), sort: (user) => user.groups.join() },
  { title: 'Added', cell: (user) => moment(user.createdAt), sort: (user) => user.createdAt },
];

class UserList extends View {
  static override properties = properties('filters', 'chosen');
  declare filters: Filters;
  declare private chosen?: ReadonlySet<string>;
  private readonly directory = new Loaded(this, loadDirectory);
  private readonly found = new Loaded(this, () => api.get<{ users: User[] }>('users', { query: this.query }));

  private get query(): Record<string, string | undefined> {
    const { find = '', group, role, state } = this.filters;
    return { [/[*?]/.test(find) ? 'pattern' : 'search']: find.trim(), group, role, state };
  }

  private readonly reload = (): unknown => Promise.all([this.directory.reload(), this.found.reload()]);

  private readonly import = async (file?: File): Promise<unknown> => (await importDialog(file)) && this.reload();

  private filter(change: Filters): void {
    this.filters = { ...this.filters, ...change };
    keepInAddress(this.filters);
    void this.found.reload();
  }

  private filterBar(directory: Directory): TemplateResult {
    const choice = (label: string, key: keyof Filters, choices: Choice[]): TemplateResult =>
      selectField(label, this.filters[key], [['', 'Any'], ...choices], (value) => this.filter({ [key]: value }));
    return html`<div class="filters">
      ${textField('Find', this.filters.find, (find) => this.filter({ find }), { type: 'search', placeholder: 'A text, or sales-*' })}
      ${choice(
        'Group',
        'group',
        groupNames(directory).map((name) => [name, name]),
      )}
      ${choice('Role', 'role', [
        ['administrator', 'Administrator'],
        ['user', 'User'],
      ])}
      ${choice('State', 'state', [
        ['enabled', 'Enabled'],
        ['disabled', 'Disabled'],
      ])}
    </div>`;
  }

  private list(directory: Directory, users: readonly User[]): TemplateResult {
    // A filter must not hide anyone whom the buttons would change.
    const names = users.map(({ name }) => name).filter((name) => this.chosen?.has(name));
    const done = (): unknown => ((this.chosen = undefined), this.reload());
    const buttons = html`<button type="button" @click=${async () => (await manyDialog(directory, names)) && done()}>
        Change…
      </button>
      <button type="button" @click=${() => deleteUsers(directory, names, done)}>Delete…</button>`;
    return html`<div class="chosen-users">
        <span role="status">${names.length ? `${names.length} chosen of ` : ''}${counted(users.length, 'user')}</span>
        ${names.length ? buttons : nothing}
      </div>
      ${table({
        label: 'Users',
        rows: users,
        name: ({ name }) => name,
        columns: COLUMNS,
        empty: directory.users.length ? 'No user passes these filters.' : 'There are no users yet.',
        menu: (user) => userMenu(directory, user, this.reload),
        chosen: { names: new Set(names), change: (chosen) => (this.chosen = chosen) },
      })}`;
  }

  protected override render(): unknown {
    const exported = (format: string): Promise<void> =>
      attempt('export the users', () =>
        download(request('GET', 'user-table', undefined, { query: { ...this.query, format } }), `users.${format}`),
      );
    const formats = [
      { label: 'CSV', act: () => exported('csv') },
      { label: 'Excel', act: () => exported('xlsx') },
    ];
    const explanation = isTeam()
      ? 'Who can sign in, and what each may do.'
      : 'They can sign in once the server runs with --team.';
    return this.directory.show(
      (directory) =>
        html`<div data-takes-files @files=${({ detail }: CustomEvent<File[]>) => this.import(detail[0])}>
          ${screenHead(
            'Users',
            explanation,
            html`<button type="button" @click=${() => this.import()}>${icon('upload')}Import…</button>
              ${menuButton('Export', () => formats, html`${icon('download')}Export`)}
              <button type="button" class="primary" @click=${() => addUser(directory, this.reload)}>
                ${icon('plus')}Add a user
              </button>`,
          )}
          ${this.filterBar(directory)} ${this.found.show(({ users }) => this.list(directory, users))}
        </div>`,
    );
  }
}

customElements.define('ff-user-list', UserList);
