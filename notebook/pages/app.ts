import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../../core/index.ts';
import { keyed } from 'lit/directives/keyed.js';
import { openDialog } from '../controls/dialog.ts';
import { attempt } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { properties, View } from '../controls/view.ts';
import type { Session } from '../session/session.ts';
import { screenAt } from '../team/screens.ts';
import { pastedFile } from './start-page.ts';
import { changedForm } from './unsaved-form.ts';

function opening(): Promise<typeof import('./opening.ts')> {
  return import('./opening.ts');
}

function hasFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}

function leavesAnyway(title: string, text: string): Promise<boolean> {
  return new Promise((resolve) => {
    openDialog({
      title,
      closed: () => resolve(false),
      body: ({ close }) =>
        html`<p>${text}</p>
          <div class="buttons">
            <button type="button" class="primary" @click=${close}>Stay</button
            ><button type="button" class="danger" @click=${() => (resolve(true), close())}>Leave anyway</button>
          </div>`,
    });
  });
}

/** Shows the page that the address names, and takes files wherever they are dropped or pasted. */
export class App extends View {
  static override properties = properties('session', 'screen', 'waiting', 'dropping', 'taking');
  declare private session?: Session;
  /** A screen of the server's. It is a new object for each visit. */
  declare private screen?: { readonly address: string };
  declare private waiting?: boolean;
  declare private dropping?: boolean;
  /** How many drops are still being read. */
  declare private taking: number;
  private address = '';

  constructor() {
    super();
    this.taking = 0;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('hashchange', () => void this.route());
    addEventListener('beforeunload', (event) => {
      if (this.taking || this.session?.saver.isSafe === false || this.session?.changes.count || changedForm())
        event.preventDefault();
    });
    addEventListener(
      'dragover',
      (event) => hasFiles(event) && (event.preventDefault(), (this.dropping = !this.screen)),
    );
    addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? (this.dropping = false));
    addEventListener('drop', (event) => this.dropped(event), true);
    this.addEventListener('opened', (event) => this.show((event as CustomEvent<Session>).detail));
    addEventListener('paste', (event) => this.pasted(event));
    void this.route();
  }

  private dropped(event: DragEvent): void {
    if (!hasFiles(event)) return;
    event.preventDefault();
    // An editor under the pointer would also take the file, as text.
    event.stopPropagation();
    this.dropping = false;
    const files = [...(event.dataTransfer?.files ?? [])];
    // A screen that has a use for files says so, and no other is left for a notebook made of them.
    if (this.screen)
      this.querySelector('[data-takes-files]')?.dispatchEvent(new CustomEvent('files', { detail: files }));
    else void this.take(files);
  }

  private pasted(event: ClipboardEvent): void {
    if (
      this.screen ||
      event.defaultPrevented ||
      (event.target as Element).closest('input, textarea, [contenteditable], dialog')
    )
      return;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const taken = Object.keys(this.session?.content.data ?? {});
    // A spreadsheet also puts a picture of the cells on the clipboard.
    const files = /\n./.test(text) ? [pastedFile(text, taken)] : [...(event.clipboardData?.files ?? [])];
    if (files.length) void this.take(files);
  }

  private async take(files: readonly File[]): Promise<void> {
    this.taking++;
    await attempt('open that', async () => {
      const { isNotebookFile, sessionFrom, takeData } = await opening();
      if (this.session && !files.some(isNotebookFile)) return takeData(this.session, files);
      if (!(await this.mayLeave())) return;
      await sessionFrom(files, (session) => {
        history.pushState(null, '', `#/notebook/${session.id}`);
        this.show(session);
      });
    });
    this.taking--;
  }

  private show(session?: Session): void {
    void this.session?.close();
    for (const dialog of document.querySelectorAll('dialog')) dialog.close();
    [this.session, this.waiting, this.address] = [session, false, location.hash];
    this.screen = undefined;
    scrollTo(0, 0);
    // A sample gets an address of its own with its first edit.
    session?.subscribe(() => {
      const own = `#/notebook/${session.id}`;
      if (this.session === session && !session.link && session.saver.state.is !== 'untouched' && this.address !== own)
        history.replaceState(null, '', (this.address = own));
    });
  }

  /** Waits for the last save, and asks before leaving what could not be saved. */
  private async mayLeave(): Promise<boolean> {
    const form = changedForm();
    if (form) return leavesAnyway(`This ${form.what} is not saved`, 'If you leave, your changes to it are lost.');
    const saver = this.session?.saver;
    if (saver && !saver.isSafe) await saver.save();
    if (saver?.state.is === 'conflict') toast("This tab's changes are kept among the notebook's earlier versions.");
    const isSaved = !saver || saver.isSafe || saver.state.is === 'conflict';
    const changed = this.session?.changes.count ?? 0;
    if (isSaved && !changed) return true;
    const [title, text] = isSaved
      ? [
          'Changed data is not saved',
          `If you leave, ${counted(changed, 'changed value')} will be lost. Stay, and download the report first.`,
        ]
      : [
          'This notebook is not saved',
          'If you leave, what could not be saved is lost. Stay, and export the notebook first.',
        ];
    return leavesAnyway(title, text);
  }

  private async route(): Promise<void> {
    const { hash } = location;
    const [, kind, name] = /^#\/(notebook|sample|start)\/(.+)$/.exec(hash) ?? [];
    if ((this.session ?? changedForm()) && !(await this.mayLeave()))
      return history.replaceState(null, '', this.address);
    this.show();
    if (screenAt(hash)) {
      this.screen = { address: hash };
      return attempt('load this page', () => import('../team/screen-page.ts'));
    }
    if (!kind) return;
    this.waiting = true;
    await attempt('open the notebook', async () => {
      const { openSample, openStart, openStored } = await opening();
      const session = await (kind === 'sample' ? openSample : kind === 'start' ? openStart : openStored)(name);
      if (location.hash === hash) this.show(session);
      else void session.close();
    });
    if (location.hash === hash) this.waiting = false;
  }

  protected override updated(): void {
    this.ariaBusy = String(this.taking > 0);
  }

  protected override render(): TemplateResult {
    const { session, screen, waiting, dropping } = this;
    if (screen) return html`${keyed(screen, html`<ff-screen .address=${screen.address}></ff-screen>`)}`;
    const page = session
      ? keyed(session, html`<ff-notebook .session=${session}></ff-notebook>`)
      : html`<ff-start .take=${(files: File[]) => this.take(files)}></ff-start>`;
    return html`${waiting ? nothing : page}${dropping ? html`<div class="dropping"><b>${session ? 'Drop to add to this notebook' : 'Drop to make a notebook'}</b></div>` : nothing}`;
  }
}

customElements.define('ff-app', App);
