import { yaml } from '@codemirror/lang-yaml';
import { lineNumbers } from '@codemirror/view';
import { html, type TemplateResult } from 'lit';
import { type Diagnostic } from '../../core/index.ts';
import { mender, problemLine } from '../cells/problems.ts';
import { iconButton } from '../controls/icons.ts';
import { SessionView } from '../controls/view.ts';
import '../editors/code-editor.ts';
import { type CodeEditor, type Problem } from '../editors/code-editor.ts';
import { yamlColours } from '../editors/colours.ts';
import { spanIn } from '../editors/span-in.ts';

const SETUP = { label: 'Source of the notebook', extensions: [yaml(), yamlColours, lineNumbers()] };

/** The notebook file itself. */
export class SourceView extends SessionView {
  private get editor(): CodeEditor | null {
    return this.querySelector('ff-code');
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const { content, runner } = session;
    const { diagnostics } = runner;
    const marks = diagnostics.flatMap((each): Problem[] => {
      const [span, mend] = [spanIn('notebook', content.text, each), mender(session, each)];
      return span ? [{ ...each, span, mend, fix: mend || !each.path ? each.fix : undefined }] : [];
    });
    const line = (each: Diagnostic): TemplateResult => {
      const span = spanIn('notebook', content.text, each);
      return problemLine(
        each,
        span &&
          html`<button type="button" class="small" @click=${() => this.editor?.enter(span)}>Line ${each.line}</button>`,
      );
    };
    return html`<div class="cell source">
      <div class="cell-head">
        <h2>Source</h2>
        <span class="cell-summary"
          >${session.broken ? 'This is not YAML yet. It is saved all the same, and the cells come back once it is mended.' : 'The notebook file, as it is exported.'}</span
        >
        ${iconButton('search', 'Find and replace in the source', () => this.editor?.enter('search'))}
      </div>
      <ff-code
        .setup=${SETUP}
        .value=${content.text}
        .problems=${runner.checkedText === content.text ? marks : undefined}
        .changed=${(text: string) => session.replace('typing in the source', { ...session.content, text }, 'source')}
      ></ff-code>
      <ul class="problems">
        ${diagnostics.map(line)}
      </ul>
    </div>`;
  }
}

customElements.define('ff-source', SourceView);
