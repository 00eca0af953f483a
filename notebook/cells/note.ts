import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { type Path } from '../../core/index.ts';
import { properties, SessionView } from '../controls/view.ts';
import { valueAt } from '../document/draft.ts';
import { set } from '../document/edits.ts';
import '../editors/code-editor.ts';
import { type CodeEditor } from '../editors/code-editor.ts';
import { type Session } from '../session/session.ts';
import { type CellParts } from './cell.ts';
import { rendered } from './markdown.ts';

/** Shows Markdown, with its source above it while it is being edited. */
export class Note extends SessionView {
  static override properties = properties('path', 'editing');
  declare path: Path;
  declare editing?: boolean;

  private async edit(): Promise<void> {
    this.editing = true;
    await this.updateComplete;
    const editor = this.querySelector<CodeEditor>('ff-code');
    await editor?.updateComplete;
    editor?.enter();
  }

  protected override render(): TemplateResult {
    const { session, path } = this;
    const found = valueAt(session.draft.tree, path);
    const text = typeof found === 'string' ? found : '';
    const editing = this.editing || !text;
    const changed = (value: string): void => {
      this.editing = true;
      session.edit('the note', [set(path, value || undefined)], { typing: path.join() });
    };
    const setup = { label: 'Note, in Markdown', hint: 'Write in Markdown: **bold**, lists, links…' };
    return html`${editing ? html`<ff-code .setup=${setup} .value=${text} .changed=${changed}></ff-code>` : ''}
      <div class="note" ?hidden=${!text} @dblclick=${() => this.edit()}>
        <div class="prose">${guard([text], () => rendered(text))}</div>
        <button type="button" class="small quiet" @click=${() => (editing ? (this.editing = false) : this.edit())}>
          ${editing ? 'Done' : 'Edit'}
        </button>
      </div>`;
  }
}

customElements.define('ff-note', Note);

export function noteCell(session: Session, owner: Path): CellParts {
  return {
    title: 'Note',
    topic: 'note',
    body: () => html`<ff-note .session=${session} .path=${[...owner, 'note']}></ff-note>`,
  };
}
