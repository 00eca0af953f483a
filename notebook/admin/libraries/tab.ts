import { html, nothing, type TemplateResult } from 'lit';
import { checkbox } from '../../controls/form.ts';
import { icon } from '../../controls/icons.ts';
import { attempt } from '../../controls/local-files.ts';
import { type MenuEntry } from '../../controls/menu.ts';
import { properties, View } from '../../controls/view.ts';
import { type Library } from '../../libraries/shapes.ts';
import '../../styles/users.css';
import { api, path, withQuery } from '../../team/api.ts';
import { Loaded } from '../../team/loaded.ts';
import { screenHead } from '../../team/parts.ts';
import { addressOf } from '../../team/place.ts';
import { table } from '../../team/table.ts';
import { loadDirectory } from '../users/people.ts';
import { copyDialog } from './copy-dialog.ts';
import { deletionDialog, libraryDialog, NOBODY, type People, type Shelf } from './library-dialog.ts';

const KINDS = { private: 'Private', common: 'Common', public: 'Public' };

async function withMembers(library: Library): Promise<Shelf> {
  if (library.kind === 'private' || !library.mayWrite) return { ...library, members: NOBODY };
  const all = await api.get<{ type: keyof People; name: string }[]>(path`libraries/${library.name}/members`);
  const of = (wanted: keyof People): string[] => all.flatMap(({ type, name }) => (type === wanted ? name : []));
  return { ...library, members: { user: of('user'), group: of('group') } };
}

async function load(): Promise<{ shelves: Shelf[]; people: People }> {
  const [libraries, { users, groups }] = await Promise.all([api.get<Library[]>('libraries'), loadDirectory()]);
  return {
    shelves: await Promise.all(libraries.map(withMembers)),
    people: { user: users.map(({ name }) => name), group: groups.map(({ name }) => name) },
  };
}

function whoUses({ kind, owner, members: { user, group } }: Shelf): unknown {
  if (kind !== 'common') return owner ?? 'Everyone reads it';
  return (
    [...group.map((name) => `${name} (group)`), ...user].join(', ') || html`<span class="tag warning">No members</span>`
  );
}

class LibraryList extends View {
  static override properties = properties('withPrivate');
  declare private withPrivate?: boolean;
  private readonly loaded = new Loaded(this, load);

  /** A dialog that was cancelled after a failure may have done a part of its work. */
  private reloadAfter(what: string, dialog: () => Promise<boolean>): Promise<void> {
    return attempt(what, () => dialog().then(this.loaded.reload));
  }

  private menu(people: People, shelf: Shelf, shelves: readonly Shelf[]): MenuEntry[] {
    const disabled = shelf.kind === 'private' || !shelf.mayWrite;
    const drift = withQuery(addressOf('admin', 'drift'), { library: shelf.name });
    return [
      { label: 'Change…', disabled, act: () => this.reloadAfter('change it', () => libraryDialog(people, shelf)) },
      {
        label: 'Copy its notebooks…',
        disabled: !shelf.notebooks,
        act: () => this.reloadAfter('copy them', () => copyDialog(shelf, shelves)),
      },
      { label: 'Check for drift', disabled: !shelf.mayWrite, act: () => (location.hash = drift) },
      { label: 'Delete…', disabled, act: () => this.reloadAfter('delete it', () => deletionDialog(shelf)) },
    ];
  }

  protected override render(): unknown {
    return this.loaded.show(({ shelves, people }) => {
      const add = (): Promise<void> => this.reloadAfter('add a library', () => libraryDialog(people));
      return html`${screenHead(
          'Libraries',
          'The members of a common library all write in it. A public one is for everyone to run and copy.',
          html`<button type="button" class="primary" @click=${add}>${icon('plus')}Add a library</button>`,
        )}
        <div class="filters">
          ${checkbox("Show users' private libraries", this.withPrivate ?? false, (shown) => (this.withPrivate = shown))}
        </div>
        ${table({
          label: 'Libraries',
          rows: shelves.filter(({ kind }) => this.withPrivate || kind !== 'private'),
          name: ({ name }) => name,
          columns: [
            {
              title: 'Name',
              cell: ({ name }) => html`<a href=${addressOf('libraries', name)}>${name}</a>`,
              sort: ({ name }) => name,
            },
            { title: 'Kind', cell: ({ kind }) => KINDS[kind], sort: ({ kind }) => kind },
            {
              title: 'Notebooks',
              cell: ({ notebooks }) => notebooks,
              sort: ({ notebooks }) => notebooks,
              numeric: true,
            },
            { title: 'Members', cell: whoUses },
            { title: 'Description', cell: ({ description }) => description },
          ],
          empty: nothing,
          menu: (shelf) => this.menu(people, shelf, shelves),
        })}`;
    });
  }
}

customElements.define('ff-admin-libraries', LibraryList);

export function tab(): TemplateResult {
  return html`<ff-admin-libraries></ff-admin-libraries>`;
}
