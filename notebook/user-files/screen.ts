import { html, nothing, type TemplateResult } from 'lit';
import { textField } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { pickFiles } from '../controls/local-files.ts';
import { hasServer } from '../controls/page-server.ts';
import { properties } from '../controls/view.ts';
import type { Listing } from '../engine/user-file-tasks.ts';
import { showHelp } from '../help/topics.ts';
import { diagnosticList } from '../team/loaded.ts';
import { signInAgain } from '../team/me.ts';
import { screenHead } from '../team/parts.ts';
import { type Place } from '../team/place.ts';
import { type Column, table } from '../team/table.ts';
import { allEntries, showMade } from './actions.ts';
import { sizeColumns } from './columns.ts';
import { importDialog, isExported } from './copies.ts';
import { createDialog } from './create-dialog.ts';
import './file-page.ts';
import { ListingView } from './listing-view.ts';
import { roomUsed } from './room.ts';
import { HOMES, type PlacedFile } from './shapes.ts';
import { homes } from './tasks.ts';
import { expiry, pageOf } from './words.ts';

/** A list longer than this gets a search box. */
const FEW = 8;

function create(file?: File): Promise<void> {
  return showMade('make a user file', () => (file && isExported(file) ? importDialog(file) : createDialog({ file })));
}

async function upload(): Promise<void> {
  const [file] = await pickFiles(false);
  if (file) await create(file);
}

function columnsFor(files: readonly PlacedFile[]): Column<PlacedFile>[] {
  const named = (file: PlacedFile): TemplateResult =>
    html`<a href=${pageOf(file)}>${file.name}</a
      >${file.description ? html`<small>${file.description}</small>` : nothing}`;
  const keeper = ({ home, isHidden }: PlacedFile): TemplateResult =>
    html`${HOMES[home]}${isHidden ? html` <span class="tag warning">hidden by the server’s</span>` : nothing}`;
  const expires: Column<PlacedFile> = { title: 'Last day', cell: expiry, sort: (file) => file.expires ?? '9999' };
  return [
    { title: 'Name', cell: named, sort: ({ name }) => name },
    { title: 'Kept by', cell: keeper, sort: ({ home }) => home },
    ...sizeColumns(),
    ...(files.some((file) => file.expires) ? [expires] : []),
  ];
}

class FileList extends ListingView {
  static override properties = properties('sought');
  declare private sought?: string;

  private list(all: Listing): TemplateResult {
    const { files, trouble = [] } = all;
    const sought = this.sought?.trim().toLowerCase() ?? '';
    const none = html`<b>No user files yet</b>
      <span>Drop a table here, describe a new file, or give a transaction a destination in a notebook.</span>`;
    const again = html`<button type="button" class="small" @click=${this.all.reload}>Try again</button>`;
    const signIn = html`<p class="explanation">
      <button type="button" class="link" @click=${signInAgain}>Sign in</button> to see your files on the server.
    </p>`;
    return html`${diagnosticList(trouble, again)}
    ${files.length > FEW || sought ? html`<div class="filters">${textField('Find', this.sought, (text) => (this.sought = text), { type: 'search' })}</div>` : nothing}
    ${table({
      label: 'User files',
      rows: files.filter(({ name, description = '' }) => `${name} ${description}`.toLowerCase().includes(sought)),
      name: (file) =>
        files.some((other) => other !== file && other.name === file.name) ? `${file.name} (${file.home})` : file.name,
      empty: files.length ? 'No file matches.' : none,
      columns: columnsFor(files),
      menu: allEntries,
    })}
    ${roomUsed(all)} ${hasServer() && !homes().includes('server') ? signIn : nothing}`;
  }

  protected override render(): TemplateResult {
    const buttons = html`${iconButton('circle-help', 'Help on user files', () => showHelp('userFiles'))}
      <button type="button" @click=${upload}>${icon('file-up')}Upload or import…</button>
      <button type="button" class="primary" @click=${() => create()}>${icon('plus')}New user file…</button>`;
    return html`<div data-takes-files @files=${({ detail }: CustomEvent<File[]>) => create(detail.at(0))}>
      ${screenHead('User files', 'Tables of your own, to keep results in, to report on, and to add, update and delete records in.', buttons)}
      ${this.all.show((all) => this.list(all))}
    </div>`;
  }
}

customElements.define('ff-user-files', FileList);

export function screen({ parts, query }: Place): TemplateResult {
  return html`<main class="screen user-files">
    ${parts.length ? html`<ff-user-file .name=${parts.join('/')} .home=${query.get('in')}></ff-user-file>` : html`<ff-user-files></ff-user-files>`}
  </main>`;
}
