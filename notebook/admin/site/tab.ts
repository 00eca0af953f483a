import { yaml } from '@codemirror/lang-yaml';
import { history, historyKeymap } from '@codemirror/commands';
import { keymap, lineNumbers } from '@codemirror/view';
import { html, nothing, type TemplateResult } from 'lit';
import { dataUrl, listed, logoType } from '../../../core/index.ts';
import { icon } from '../../controls/icons.ts';
import { attempt, pickFiles } from '../../controls/local-files.ts';
import { menuButton, type MenuEntry } from '../../controls/menu.ts';
import { toast } from '../../controls/toast.ts';
import { properties, View } from '../../controls/view.ts';
import '../../editors/code-editor.ts';
import { yamlColours } from '../../editors/colours.ts';
import '../../styles/operation.css';
import { api, download, request } from '../../team/api.ts';
import { confirmDialog, formDialog } from '../../team/form-dialog.ts';
import { failure, Loaded } from '../../team/loaded.ts';
import { moment, screenHead } from '../../team/parts.ts';
import { hasStatus } from '../../team/refusal.ts';
import { discardEdits, draftOf, edit, hasEdits, saveDraft, type SiteDraft, type StoredSite } from './site-draft.ts';
import { SitePreview } from './site-preview.ts';

const SETUP = {
  label: 'The site file',
  extensions: [yaml(), yamlColours, lineNumbers(), history(), keymap.of(historyKeymap)],
};
const EXPLANATION = 'The standard title, footer and look of every report that has none of its own.';

class SiteView extends View {
  static override properties = properties('thrown');
  declare private thrown?: unknown;
  private readonly stored = new Loaded(this, () => api.get<StoredSite>('site/stored'));
  private readonly preview = new SitePreview(this);

  private change(stored: StoredSite, change: Partial<SiteDraft>): void {
    edit(stored, change);
    this.thrown = undefined;
    this.requestUpdate();
  }

  private async addLogos(stored: StoredSite): Promise<void> {
    for (const file of await pickFiles(true, 'image/png,image/jpeg')) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const type = logoType(bytes);
      if (!type) throw new Error(`${file.name} is neither a PNG nor a JPEG.`);
      this.change(stored, { logos: { ...draftOf(stored).logos, [file.name]: dataUrl(type, bytes) } });
    }
  }

  private async settleClash(stored: StoredSite): Promise<void> {
    const theirs = await api.get<StoredSite>('site/stored');
    await formDialog({
      title: 'The site has changed meanwhile',
      submit: 'Replace it with mine',
      size: 'wide',
      danger: true,
      body: () =>
        theirs.text
          ? html`<p>${theirs.changedBy} has stored this since you began.</p>
              <pre class="log-detail">${theirs.text}</pre>`
          : html`<p>It has been removed since you began.</p>`,
      act: async () => (this.stored.value = await saveDraft(stored, theirs.revision)),
    });
  }

  private async save(stored: StoredSite): Promise<void> {
    try {
      this.stored.value = await saveDraft(stored);
      toast('Saved. It holds from the next run on.');
    } catch (thrown) {
      if (hasStatus(thrown, 412)) await attempt('read the stored site', () => this.settleClash(stored));
      else if (hasStatus(thrown, 422)) toast('Not saved. Mend the faults under the editor first.');
      else this.thrown = thrown;
    }
    this.requestUpdate();
  }

  private actions(stored: StoredSite): MenuEntry[] {
    const afresh = (done: boolean): unknown => done && (discardEdits(), this.stored.reload());
    const sample = (): Promise<Response> =>
      request('POST', 'site/preview', draftOf(stored), { query: { format: 'pdf' } });
    const remove = (): Promise<unknown> =>
      api.delete('site/stored', undefined, { headers: { 'If-Match': `"${stored.revision}"` } });
    return [
      {
        label: 'Download the sample as PDF',
        act: () => attempt('print the sample', () => download(sample(), 'sample.pdf')),
      },
      {
        label: 'Discard my changes…',
        disabled: !hasEdits(),
        act: () =>
          confirmDialog('Discard changes', 'What you have not saved is lost.', 'Discard', () => undefined).then(afresh),
      },
      {
        label: 'Remove the stored site…',
        disabled: !stored.text,
        act: () =>
          confirmDialog(
            'Remove the stored site',
            'Its text and logos are deleted, and reports print without it.',
            'Remove',
            remove,
          ).then(afresh),
      },
    ];
  }

  private state({ text, changedBy, changedAt, fileKeys }: StoredSite): TemplateResult {
    const saved = text
      ? html`Saved by ${changedBy}, ${moment(changedAt)}.`
      : 'Nothing is stored yet. This is an example to start from.';
    return html`<p class="explanation" role="status">
      ${hasEdits() ? html`<span class="tag warning">Not saved</span>` : saved}
      ${fileKeys.length ? `The server's site file sets ${listed(fileKeys, 'and')}. A key here goes before its own.` : nothing}
    </p>`;
  }

  private logos(stored: StoredSite): TemplateResult {
    const { text, logos } = draftOf(stored);
    const line = ([name, url]: [string, string]): TemplateResult =>
      html`<li>
        <img src=${url} alt="" /><code>${name}</code>
        ${text.includes(name) ? nothing : html`<span class="explanation">Kept once it is printed: <code>- { logo: ${JSON.stringify(name)}, length: 12, height: 2 }</code></span>`}
      </li>`;
    return html`<ul class="site-logos">
        ${Object.entries(logos).map(line)}
      </ul>
      <button type="button" @click=${() => attempt('add the logo', () => this.addLogos(stored))}>
        ${icon('image')}Add a logo
      </button>`;
  }

  private editor(stored: StoredSite): TemplateResult {
    const draft = draftOf(stored);
    this.preview.follow(draft);
    return html`${this.state(stored)}${failure(this.thrown)}
      <div class="site-editor">
        <div>
          <ff-code
            .setup=${SETUP}
            .value=${draft.text}
            .problems=${this.preview.marks}
            .changed=${(text: string) => this.change(stored, { text })}
          ></ff-code>
          ${this.preview.problems()}
          <p class="explanation">
            The layout takes look, title, preface, pageFooter, appendix and continued. Write them as in a notebook, or
            design them in one and copy them from its source.
          </p>
          ${this.logos(stored)}
        </div>
        ${this.preview.page()}
      </div>`;
  }

  protected override render(): TemplateResult {
    const stored = this.stored.value;
    const buttons =
      stored &&
      html`<button type="button" class="primary" @click=${() => this.save(stored)}>${icon('save')}Save</button>
        ${menuButton('More actions', () => this.actions(stored))}`;
    return html`${screenHead('Site', EXPLANATION, html`<div class="head-buttons">${buttons}</div>`)}${this.stored.show((value) => this.editor(value))}`;
  }
}

customElements.define('ff-site', SiteView);

export function tab(): unknown {
  return html`<ff-site></ff-site>`;
}
