import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { cell, drawn, removed, reveal } from '../cells/cell.ts';
import { fileCell } from '../cells/file.ts';
import { noteCell } from '../cells/note.ts';
import { problemList } from '../cells/problems.ts';
import { transactionSection } from '../cells/transaction.ts';
import { textInput } from '../controls/form.ts';
import { icon, iconButton } from '../controls/icons.ts';
import { menuButton, type MenuEntry } from '../controls/menu.ts';
import { hasServer } from '../controls/page-server.ts';
import { properties, SessionView } from '../controls/view.ts';
import { set } from '../document/edits.ts';
import { checklist } from '../help/checklist.ts';
import { commandsFor } from '../help/commands.ts';
import '../help/notepad.ts';
import { openPalette } from '../help/palette.ts';
import { showPreferences } from '../help/preferences-dialog.ts';
import { showHelp } from '../help/topics.ts';
import { libraryButtons, libraryCrumb, libraryEntries } from '../libraries/bar.ts';
import { type LibraryLink } from '../libraries/link.ts';
import { publish } from '../libraries/publish-dialog.ts';
import { printReport } from '../report/outputs.ts';
import { exportNotebook } from '../session/export.ts';
import { addTransactionMenu, bundle, keep, moveToBin, pickData, step } from './actions.ts';
import { brand } from './brand.ts';
import { addUserFile } from '../user-files/picker.ts';
import { addFromConnection } from './connection-dialog.ts';
import { saveBadge, saveBanner } from './save-state.ts';
import { showVersions } from './versions-dialog.ts';

/** An open notebook: its top bar, its cells or its source, and the guide beside them. */
export class NotebookPage extends SessionView {
  static override properties = properties('guide', 'noting');
  declare private guide?: boolean;
  /** The notebook's note was added, and shows although it is still empty. */
  declare private noting?: boolean;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('keydown', this.shortcut, true);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('keydown', this.shortcut, true);
  }

  private readonly shortcut = (event: KeyboardEvent): void => {
    const { session } = this;
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const target = event.target as Element;
    // An element keeps the keys that it lists, or with no list all.
    const own = target.closest<HTMLElement>('[data-own-keys]')?.dataset.ownKeys;
    if (own === '' || own?.split(' ').includes(event.key.toLowerCase())) return;
    // A box whose text is not yet part of the notebook undoes its own typing.
    const typing =
      target.matches('[data-own-undo], form input, .cm-search input') &&
      (target as HTMLInputElement).value !== (target as HTMLInputElement).defaultValue;
    const undo = (direction: 'undo' | 'redo'): (() => void) | undefined =>
      typing ? undefined : () => step(session, direction);
    const actions: Record<string, (() => unknown) | undefined> = {
      z: undo(event.shiftKey ? 'redo' : 'undo'),
      y: undo('redo'),
      k: () => document.querySelector('dialog[open]') ?? this.palette(),
      s: () =>
        document.querySelector('dialog[open]') && session.link
          ? undefined
          : keep(session, event.shiftKey ? 'version' : 'draft'),
      p: () => session.transaction && printReport(session, session.transaction),
      enter: () => session.runner.refresh(true),
    };
    const action = actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };

  private palette(): void {
    const place = /(\w+)-cell/.exec(document.activeElement?.closest('.cell')?.className ?? '')?.[1];
    openPalette(commandsFor({ session: this.session, place, showGuide: (part) => void this.showGuide(part) }));
  }

  private async showGuide(part: 'checklist' | 'notepad'): Promise<void> {
    this.guide = true;
    await drawn();
    this.querySelector<HTMLElement>(part === 'notepad' ? 'ff-notepad textarea' : '.checklist button')?.focus();
  }

  private topBar(): TemplateResult {
    const { session } = this;
    const { history, inSource, broken, link } = session;
    const local = (): MenuEntry[] => [
      { label: 'Keep a version', hint: 'Ctrl+S', act: () => keep(session) },
      { label: 'Earlier versions…', act: () => showVersions(session) },
      { label: 'Move to the bin', disabled: session.saver.state.is === 'untouched', act: () => moveToBin(session) },
    ];
    const shared = (own: LibraryLink): MenuEntry[] => [
      { label: 'Earlier edits in this browser…', act: () => showVersions(session) },
      ...libraryEntries(session, own),
    ];
    const publishing = html`<button
      type="button"
      class="quiet"
      title="Put a copy in a library"
      @click=${() => publish(session.title, session.content)}
    >
      ${icon('upload')}Publish…
    </button>`;
    const entries = (): MenuEntry[] => [
      {
        label: 'Export the notebook',
        hint: '.fanfold.yaml',
        act: () => exportNotebook(session.title, session.content),
      },
      { label: 'Export with its data', hint: '.fanfold.zip', act: () => bundle(session) },
      '',
      ...(link ? shared(link) : local()),
      '',
      { label: 'Preferences…', act: showPreferences },
      { label: 'Keyboard shortcuts', act: () => showHelp('keys') },
    ];
    const stepButton = (direction: 'undo' | 'redo', word: string): TemplateResult =>
      iconButton(`${direction}-2`, `${word} ${history.label(direction) ?? ''}`.trim(), () => step(session, direction), {
        disabled: !history.label(direction),
      });
    const retitle = (title: string): void =>
      session.edit('the title', [set(['title'], title || undefined)], { typing: 'title' });
    return html`<header class="top-bar">
      ${brand()}${link ? libraryCrumb(link) : nothing}
      <h1 class="hidden">${session.title}</h1>
      <span class="title" ?inert=${broken}
        >${textInput('Title of the notebook', session.draft.keys.title, retitle, { placeholder: 'Untitled notebook' })}</span
      >
      ${saveBadge(session)} ${stepButton('undo', 'Undo')} ${stepButton('redo', 'Redo')}
      <button type="button" class="commands" @click=${() => this.palette()}>
        ${icon('search')}Commands<kbd>Ctrl K</kbd>
      </button>
      <button
        type="button"
        class="quiet"
        aria-pressed=${inSource}
        ?disabled=${broken}
        @click=${() => session.showSource(!inSource)}
      >
        ${icon('code')}Source
      </button>
      <button
        type="button"
        class="quiet"
        aria-pressed=${Boolean(this.guide)}
        @click=${() => (this.guide = !this.guide)}
      >
        ${icon('list-checks')}Checklist
      </button>
      ${link ? html`<span class="sending">${libraryButtons(session, link)}</span>` : hasServer() ? publishing : nothing}
      ${menuButton('Notebook menu', entries)}
    </header>`;
  }

  private note(): unknown {
    const { session } = this;
    const remove = (): void => {
      this.noting = false;
      if (session.draft.keys.note === undefined) return;
      session.edit('removing the note', [set(['note'], undefined)]);
      removed(session, 'the note');
    };
    return cell(session, { ...noteCell(session, []), id: 'note', menu: [{ label: 'Remove the note', act: remove }] });
  }

  private cells(): TemplateResult {
    const { session } = this;
    const { files, transactions, keys } = session.draft;
    const hasNote = this.noting || keys.note !== undefined;
    const general = session.runner.diagnostics.filter(
      ({ path = [] }) => path.length < 2 || !['files', 'transactions'].includes(String(path[0])),
    );
    const toSource = (): TemplateResult =>
      html`<button type="button" class="small" @click=${() => session.showSource(true)}>Open the source</button>`;
    const addNote = (): Promise<void> => ((this.noting = true), reveal(session, 'note'));
    return html`${general.length ? html`<div class="cell has-error">${problemList(session, general, toSource)}</div>` : nothing}
      <h2 class="hidden">Note and files</h2>
      ${hasNote ? this.note() : nothing}
      <div class="files">
        ${repeat(
          files,
          ({ name }) => name,
          (file, index) => cell(session, fileCell(session, file, index)),
        )}
      </div>
      ${
        files.length
          ? nothing
          : html`<div class="cell ask">
              <p>A report starts from a table. Drop a data file on this page, or paste a table.</p>
              <button type="button" class="primary" @click=${() => pickData(session)}>
                ${icon('file-up')}Choose a file…
              </button>
            </div>`
      }
      ${transactions.map((transaction) => transactionSection(session, transaction))}
      <div class="adders last">
        ${menuButton('Add a transaction', () => addTransactionMenu(session), html`${icon('plus')}Transaction`, 'dashed')}
        <button type="button" class="dashed" @click=${() => pickData(session)}>${icon('plus')}Data file…</button>
        <button type="button" class="dashed" @click=${() => addFromConnection(session)}>
          ${icon('plus')}Database table…
        </button>
        <button type="button" class="dashed" @click=${() => addUserFile(session)}>${icon('plus')}User file…</button>
        ${hasServer() ? html`<button type="button" class="dashed" @click=${async () => (await import('../shared-files/picker.ts')).addShared(session)}>${icon('plus')}Shared file…</button>` : nothing}
        ${hasNote ? nothing : html`<button type="button" class="dashed" @click=${addNote}>${icon('plus')}Note on the notebook</button>`}
      </div>`;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    document.title = `${session.title} · Fanfold`;
    // YAML's grammar is a fair part of the page's code, and most users never see the source.
    if (session.inSource) void import('./source-view.ts');
    return html`${this.topBar()} ${saveBanner(session)}
      <div class="workspace">
        <main class="notebook" @focusin=${() => this.guide && this.requestUpdate()}>
          ${session.inSource ? html`<ff-source .session=${session}></ff-source>` : this.cells()}
        </main>
        ${this.guide ? html`<aside class="guide" aria-label="Checklist and notepad">${checklist(session)}<ff-notepad></ff-notepad></aside>` : nothing}
      </div>`;
  }
}

customElements.define('ff-notebook', NotebookPage);
