import { html, nothing, type TemplateResult } from 'lit';
import { textField } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { properties, View } from '../../controls/view.ts';
import { sharedFiles, type SharedSummary } from '../../shared-files/shared-files.ts';
import { api } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { moment, screenHead } from '../../team/parts.ts';
import { addressOf, type Place } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import { KINDS } from './definition.ts';
import './file-page.ts';
import { type Grant, grantList, grantsOf, holderName } from './grants.ts';
import { addDialog } from './source-dialog.ts';

function grantsOn(grants: readonly Grant[], kind: Grant['kind'], name: string): Grant[] {
  // A connection's name is spelt as in its environment variable.
  const key = (text: string): string => (kind === 'file' ? text : text.replaceAll('-', '_')).toUpperCase();
  return grants.filter((grant) => grant.kind === kind && key(grant.object) === key(name));
}

async function add(dropped?: File): Promise<void> {
  const name = await addDialog(dropped);
  if (name) location.hash = addressOf('admin', 'files', name);
}

class FilesTab extends View {
  static override properties = properties('sought');
  declare private sought?: string;
  private readonly all = new Loaded(this, () =>
    Promise.all([sharedFiles(), grantsOf({}), api.get<{ connections: string[] }>('connections')]),
  );

  private files(files: readonly SharedSummary[], grants: readonly Grant[]): TemplateResult {
    const sought = this.sought?.trim().toLowerCase() ?? '';
    const kindOf = ({ kind }: SharedSummary): string => KINDS[kind ?? 'upload'];
    const link = ({ name }: SharedSummary): TemplateResult =>
      html`<a href=${addressOf('admin', 'files', name)}>${name}</a>`;
    return html`${files.length ? html`<div class="filters">${textField('Find', this.sought, (text) => (this.sought = text), { type: 'search' })}</div>` : nothing}
    ${table({
      label: 'Shared files',
      rows: files.filter(({ name, description = '' }) => `${name} ${description}`.toLowerCase().includes(sought)),
      name: ({ name }) => name,
      empty: files.length ? 'No file matches.' : 'No file is shared yet. Drop one here.',
      columns: [
        { title: 'Name', cell: link, sort: ({ name }) => name },
        { title: 'Kind', cell: kindOf, sort: kindOf },
        { title: 'Description', cell: ({ description }) => description },
        { title: 'Granted to', cell: ({ name }) => grantsOn(grants, 'file', name).map(holderName).join(', ') },
        { title: 'Changed', cell: ({ changedAt }) => moment(changedAt), sort: ({ changedAt }) => changedAt },
      ],
    })}`;
  }

  private connections(names: readonly string[], grants: readonly Grant[]): TemplateResult {
    const one = (object: string): TemplateResult =>
      html`<h3>${object}</h3>
        ${grantList({ kind: 'connection', object }, grantsOn(grants, 'connection', object), this.all.reload)}`;
    return html`<h2>Connections</h2>
      <p class="explanation">
        ${names.length ? 'Selecting with SQL needs a grant on the connection. A table that is a shared file does not.' : 'The server has none. Each is an environment variable such as FANFOLD_CONNECTION_SHOP.'}
      </p>
      ${names.map(one)}`;
  }

  protected override render(): TemplateResult {
    const button = html`<button type="button" class="primary" @click=${() => add()}>
      ${icon('plus')}Share a file…
    </button>`;
    return html`<div data-takes-files @files=${({ detail }: CustomEvent<File[]>) => add(detail.at(0))}>
      ${screenHead('Shared files', 'Data that the server keeps for its users. To hide fields or records, publish a transaction as a superfile from its menu in a notebook.', button)}
      ${this.all.show(([files, grants, { connections }]) => html`${this.files(files, grants)}${this.connections(connections, grants)}`)}
    </div>`;
  }
}

customElements.define('ff-admin-files', FilesTab);

export function tab({ parts }: Place): TemplateResult {
  return parts.length
    ? html`<ff-admin-file .name=${parts[0]}></ff-admin-file>`
    : html`<ff-admin-files></ff-admin-files>`;
}
