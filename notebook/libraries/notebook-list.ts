import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { whyForbidden } from '../../core/index.ts';
import { icon } from '../controls/icons.ts';
import { attempt } from '../controls/local-files.ts';
import { type MenuEntry } from '../controls/menu.ts';
import { properties, View } from '../controls/view.ts';
import { startSchedule } from '../jobs/start-schedule.ts';
import { unsentEdits } from '../store/unsent.ts';
import { api, download, path, request } from '../team/api.ts';
import { Loaded } from '../team/loaded.ts';
import { me } from '../team/me.ts';
import { moment } from '../team/parts.ts';
import { type Column, table } from '../team/table.ts';
import { editorOf, libraryTitle, mayCopy, routeOf, runPageOf } from './addresses.ts';
import { libraryChanged } from './changed.ts';
import { makeCopy } from './copy-dialog.ts';
import { showInfo } from './info-dialog.ts';
import { managingEntries } from './managing.ts';
import { type Entry, type Library } from './shapes.ts';
import { showSavedVersions } from './versions-dialog.ts';
import { copyId } from './working-copy.ts';

/** A search is sent only once the typing has paused. */
const PAUSE_MS = 200;

function menuOf(entry: Entry): MenuEntry[] {
  const exporting = (format: string, ending: string) => (): Promise<void> =>
    attempt('export it', () =>
      download(
        request('GET', `${routeOf(entry)}/download`, undefined, { query: { format } }),
        `${entry.name}.fanfold.${ending}`,
      ),
    );
  const reading: MenuEntry[] = [
    { label: 'Versions…', act: () => showSavedVersions(entry, libraryChanged) },
    { label: 'Make a copy…', disabled: !mayCopy(entry), act: () => makeCopy(entry) },
    { label: 'Export the notebook', hint: '.fanfold.yaml', act: exporting('yaml', 'yaml') },
    { label: 'Export with its data', hint: '.fanfold.zip', disabled: !mayCopy(entry), act: exporting('bundle', 'zip') },
  ];
  return [
    { label: 'Info and links…', act: () => showInfo(entry) },
    {
      label: 'Schedule…',
      disabled: !entry.version || !entry.may.run || whyForbidden(me()?.profile, 'batch') !== undefined,
      act: () => startSchedule(entry),
    },
    ...(entry.may.read ? reading : []),
    ...managingEntries(entry, { changed: libraryChanged, moved: libraryChanged, deleted: libraryChanged }),
  ];
}

function changedAt({ draft, savedAt }: Entry): string {
  return draft?.keptAt ?? savedAt ?? '';
}

/** The notebooks of a library, or of all, that hold some words. */
class NotebookList extends View {
  static override properties = properties('libraries', 'library', 'words');
  declare libraries: readonly Library[];
  declare library?: Library;
  declare words: string;
  private unsent = new Set<string>();
  private timer?: ReturnType<typeof setTimeout>;
  private readonly entries = new Loaded(this, async () => {
    const [{ library }, q] = [this, this.words.trim()];
    this.unsent = new Set((await unsentEdits(me()?.user.name)).map(({ id }) => id));
    const found = await api.get<Entry[]>(library ? path`libraries/${library.name}/notebooks` : 'notebooks', {
      query: { q },
    });
    // The samples would bury a team's own work.
    const isSample = (entry: Entry): boolean => entry.library === 'samples';
    return {
      q,
      rows: library ? found : [...found.filter((each) => !isSample(each)), ...(q ? found.filter(isSample) : [])],
    };
  });

  protected override willUpdate(changed: PropertyValues): void {
    if (!this.hasUpdated || !changed.size) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.entries.reload(), changed.has('words') ? PAUSE_MS : 0);
  }

  private notebook(entry: Entry): TemplateResult {
    const { title, name, draft, executeOnly, locked, may, version } = entry;
    const tag = (isSo: unknown, text: string, look = ''): unknown =>
      isSo ? html`<span class="tag ${look}">${text}</span>` : nothing;
    return html`<div class="entry">
      <a href=${may.read ? editorOf(entry) : runPageOf(entry)}>${title ?? name}</a>
      ${tag(draft, draft?.errors ? 'Draft with errors' : 'Draft', 'warning')}${tag(executeOnly, 'Execute-only')}${tag(locked, 'Locked')}
      ${tag(this.unsent.has(copyId(entry)), 'Changed in this browser', 'warning')}
      <small
        >${this.library ? '' : `${libraryTitle(entry.library)} / `}${name}${version ? ` · version ${version}` : ''}</small
      >
    </div>`;
  }

  private empty(words: string): unknown {
    if (words) return `No notebook has “${words}” in its name, title, note or files.`;
    if (this.library?.mayWrite === false) return 'This library is empty.';
    return html`<p>
      No notebook yet. Open one of <a href="#/">your notebooks</a> and press Publish, or copy one of the
      <a href="#/libraries/samples">samples</a>.
    </p>`;
  }

  protected override render(): unknown {
    const run = (entry: Entry): unknown =>
      entry.version && entry.may.run
        ? html`<a class="button small" href=${runPageOf(entry)} aria-label="Run ${entry.title ?? entry.name}"
            >${icon('play')}Run</a
          >`
        : nothing;
    const people: Column<Entry>[] = [
      { title: 'Owner', cell: ({ owner }) => owner, sort: ({ owner }) => owner },
      { title: 'Changed', cell: (entry) => moment(changedAt(entry)), sort: changedAt },
    ];
    return this.entries.show(({ q, rows }) =>
      table<Entry>({
        label: 'Notebooks',
        rows,
        name: ({ library, name }) => (this.library ? name : `${library}/${name}`),
        columns: [
          { title: 'Notebook', cell: (entry) => this.notebook(entry), sort: ({ title, name }) => title ?? name },
          ...(this.library?.name === 'samples' ? [] : people),
          { title: 'Report', cell: run, numeric: true },
        ],
        empty: this.empty(q),
        menu: menuOf,
      }),
    );
  }
}

customElements.define('ff-library-notebooks', NotebookList);
