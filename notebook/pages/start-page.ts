import { liveQuery, type Subscription } from 'dexie';
import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { openDialog } from '../controls/dialog.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { attempt, pickFiles } from '../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { hasServer } from '../controls/page-server.ts';
import { toast } from '../controls/toast.ts';
import { properties, View } from '../controls/view.ts';
import { baseName, titleFrom } from '../document/additions.ts';
import { draftOf } from '../document/draft.ts';
import { edited, set } from '../document/edits.ts';
import { editorOf, fullName } from '../libraries/addresses.ts';
import { database, newId, type StoredNotebook } from '../store/database.ts';
import { purgeNotebook, setDeleted } from '../store/notebooks.ts';
import { type Sample, samples } from '../store/samples.ts';
import { isUnsent, type WorkingCopy } from '../store/unsent.ts';
import { followMe, isTeam, me } from '../team/me.ts';
import { siteBar } from './site-bar.ts';
import { when } from './when.ts';

/** Its name is none of those `taken`, since a file of a known name replaces that one's data. */
export function pastedFile(text: string, taken: readonly string[] = []): File {
  let name = 'pasted.csv';
  for (let n = 2; taken.some((path) => baseName(path) === name); n++) name = `pasted-${n}.csv`;
  return new File([text], name, { type: 'text/csv' });
}

function firstSentence({ note }: Sample): unknown[] {
  const [sentence] = note.split(/(?<=\.)\s/);
  return sentence.split('`').map((part, i) => (i % 2 ? html`<code>${part}</code>` : part.replaceAll('*', '')));
}

/** Each with the number of its first sample. */
const SHELVES = [
  ['First steps', 1],
  ['Repeating fields and processing', 14],
  ['Tables and letters', 22],
  ['Descriptors, chains and exits', 28],
  ['Layouts, looks and charts', 33],
] as const;

/** The one user of a server without logins. */
const LOCAL = 'local';

/** Outlives the page, so that coming back from a sample finds its neighbours. */
const openShelves = new Set([0]);

function ideaOf({ name }: Sample): string {
  return titleFrom(name.replace(/^\d+/, ''));
}

/** A closed shelf names its ideas in a line. */
function shelf(all: readonly Sample[], at: number): unknown {
  const own = all.filter(({ name }) => SHELVES.findLastIndex(([, first]) => first <= parseInt(name)) === at);
  if (!own.length) return nothing;
  const card = (sample: Sample): TemplateResult =>
    html`<li>
      <a href="#/sample/${sample.name}"
        ><small>${ideaOf(sample)}</small><b>${sample.title}</b><span>${firstSentence(sample)}</span></a
      >
    </li>`;
  const toggled = ({ target }: Event): unknown =>
    openShelves[(target as HTMLDetailsElement).open ? 'add' : 'delete'](at);
  return html`<details class="shelf" ?open=${openShelves.has(at)} @toggle=${toggled}>
    <summary>${icon('chevron-right')}<b>${SHELVES[at][0]}</b><span>${own.map(ideaOf).join(' · ')}</span></summary>
    <ol class="samples">
      ${own.map(card)}
    </ol>
  </details>`;
}

function confirmPurge(notebooks: readonly StoredNotebook[]): void {
  const what = notebooks.length === 1 ? notebooks[0].title : counted(notebooks.length, 'notebook');
  openDialog({
    title: 'Delete for good?',
    body: ({ close }) => {
      const purge = (): Promise<void> => (
        close(),
        attempt('delete', () => Promise.all(notebooks.map(({ id }) => purgeNotebook(id))))
      );
      return html`<p>This removes ${what}, with all versions and data. It cannot be undone.</p>
        <div class="buttons">
          <button type="button" @click=${close}>Cancel</button
          ><button type="button" class="danger" @click=${purge}>Delete for good</button>
        </div>`;
    },
  });
}

/** A text that is not YAML cannot be given a new title. */
function duplicate(notebook: StoredNotebook): StoredNotebook {
  const title = `${notebook.title} (copy)`;
  const text = draftOf(notebook.text) ? edited(notebook.text, [set(['title'], title)]) : notebook.text;
  return { ...notebook, id: newId(), title, text, savedAt: Date.now(), origin: undefined };
}

function menuOf(notebook: StoredNotebook): MenuEntry[] {
  const { id, title } = notebook;
  const bin = async (): Promise<void> => {
    await setDeleted(id, true);
    toast(`Moved ${title} to the bin.`, { label: 'Undo', act: () => setDeleted(id, false) });
  };
  const exporting = (): Promise<typeof import('../session/export.ts')> => import('../session/export.ts');
  return [
    {
      label: 'Make a copy',
      act: () => attempt('copy it', () => database.notebooks.add(duplicate(notebook))),
    },
    { label: 'Export the notebook', act: async () => (await exporting()).exportNotebook(title, notebook) },
    {
      label: 'Export with its data',
      act: () => attempt('export', async () => (await exporting()).exportBundle(title, notebook)),
    },
    ...(hasServer()
      ? [
          {
            label: 'Publish to a library…',
            act: async () => (await import('../libraries/publish-dialog.ts')).publish(title, notebook),
          },
        ]
      : []),
    { label: 'Move to the bin', act: () => attempt('move it to the bin', bin) },
  ];
}

function unsentRow({ title, origin, savedAt }: WorkingCopy): TemplateResult {
  return html`<li>
    <a href=${editorOf(origin)}><b>${title}</b><span>${fullName(origin)}</span><time>${when(savedAt)}</time></a>
  </li>`;
}

/** The first thing a user sees: a place for a table, their notebooks, and the samples. */
export class StartPage extends View {
  static override properties = properties('notebooks', 'refused');
  /** Makes a notebook of some files; of none, an empty one. */
  declare take: (files: readonly File[]) => void;
  declare private notebooks?: readonly StoredNotebook[];
  declare private refused?: boolean;
  private readonly samples = samples();
  private subscription?: Subscription;
  private unfollow?: () => void;

  override connectedCallback(): void {
    super.connectedCallback();
    document.title = 'Fanfold';
    this.unfollow = followMe(() => this.requestUpdate());
    this.subscription = liveQuery(() => database.notebooks.toArray()).subscribe({
      next: (notebooks) => (this.notebooks = notebooks.sort((a, b) => b.savedAt - a.savedAt)),
      error: () => (this.refused = true),
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.subscription?.unsubscribe();
    this.unfollow?.();
  }

  private async pick(): Promise<void> {
    const files = await pickFiles();
    if (files.length) this.take(files);
  }

  private async startShared(): Promise<void> {
    (await import('../shared-files/picker.ts')).startFromShared(this.take);
  }

  private paste(): void {
    openDialog({
      title: 'Paste a table',
      body: ({ close }) => {
        const submit = (event: Event): void => {
          event.preventDefault();
          const text = (event.target as Element).querySelector('textarea')?.value ?? '';
          close();
          this.take([pastedFile(text)]);
        };
        return html`<form @submit=${submit}>
          <label class="field"
            ><span>Cells from a spreadsheet, or CSV, with the names in the first line</span
            ><textarea class="code" rows="10" wrap="off" required></textarea>
          </label>
          <div class="buttons"><button class="primary">Make a notebook</button></div>
        </form>`;
      },
    });
  }

  private lists(): unknown {
    const user = isTeam() ? me()?.user.name : LOCAL;
    const unsent = (this.notebooks ?? []).filter((each) => isUnsent(each, user));
    // What was left unsent before the server had logins is now a notebook of this browser.
    const all = (this.notebooks ?? []).filter((each) => !each.origin || (isTeam() && isUnsent(each, LOCAL)));
    const [kept, binned] = [all.filter(({ deletedAt }) => !deletedAt), all.filter(({ deletedAt }) => deletedAt)];
    const row = (notebook: StoredNotebook): TemplateResult =>
      html`<li>
        <a href="#/notebook/${notebook.id}"
          ><b>${notebook.title}</b><span>${Object.keys(notebook.data).map(baseName).join(', ')}</span
          ><time>${when(notebook.savedAt)}</time></a
        >
        ${menuButton(`Actions for ${notebook.title}`, () => menuOf(notebook))}
      </li>`;
    const binRow = (notebook: StoredNotebook): TemplateResult =>
      html`<li>
        <div><b>${notebook.title}</b><span></span><time>${when(notebook.deletedAt ?? 0)}</time></div>
        <button
          type="button"
          class="small"
          aria-label="Restore ${notebook.title}"
          @click=${() => attempt('restore it', () => setDeleted(notebook.id, false))}
        >
          Restore
        </button>
        ${iconButton('trash-2', `Delete ${notebook.title} for good`, () => confirmPurge([notebook]))}
      </li>`;
    return html`${
      unsent.length
        ? html`<h2>Changes that are not in their library yet</h2>
            <ul class="notebooks">
              ${unsent.map(unsentRow)}
            </ul>`
        : nothing
    }${
      kept.length
        ? html`<h2>Your notebooks</h2>
            <ul class="notebooks">
              ${kept.map(row)}
            </ul>`
        : nothing
    }
    ${
      binned.length
        ? html`<details class="bin">
            <summary>Bin (${binned.length})</summary>
            <ul class="notebooks">
              ${binned.map(binRow)}
            </ul>
            <button type="button" class="small" @click=${() => confirmPurge(binned)}>Empty the bin…</button>
          </details>`
        : nothing
    }`;
  }

  protected override render(): TemplateResult {
    return html`${siteBar()}
      ${this.refused ? html`<div class="banner" role="alert">${icon('circle-alert')}This browser does not let the page store anything. Export each notebook before you leave it.</div>` : nothing}
      <main class="start">
        <div class="drop-zone">
          <h1>Drop a table here, and get a report</h1>
          <p>
            CSV, Excel, JSON, Parquet, Arrow, SQLite or a mainframe work file, or cells copied from a spreadsheet. Your
            data stays in this browser.
          </p>
          <div>
            <button type="button" class="primary" @click=${() => this.pick()}>${icon('file-up')}Choose files…</button>
            <button type="button" @click=${() => this.paste()}>${icon('clipboard-paste')}Paste a table…</button>
            <button type="button" @click=${() => this.take([])}>${icon('file-plus')}Empty notebook</button>
            ${hasServer() ? html`<button type="button" @click=${() => this.startShared()}>${icon('database')}Shared file…</button>` : nothing}
          </div>
          <small>A notebook that was exported, as .fanfold.yaml or .fanfold.zip, opens the same way.</small>
        </div>
        ${this.lists()}
        <h2>Samples <small>from a yacht-charter firm, one idea each</small></h2>
        ${SHELVES.map((_, i) => shelf(this.samples, i))}
      </main>`;
  }
}

customElements.define('ff-start', StartPage);
