import { type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { type Diagnostic as Mark, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { Annotation, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, keymap, placeholder } from '@codemirror/view';
import { type PropertyValues } from 'lit';
import { type Diagnostic, type Span } from '../../core/index.ts';
import { properties, View } from '../controls/view.ts';
import { type LockedLines, lockedLinesExtension, lockLines } from '../locks/locked-lines.ts';
import { askForOffers, offerList } from './offer-list.ts';

/** A diagnostic with its place in the editor's text. */
export interface Problem extends Pick<Diagnostic, 'severity' | 'message' | 'fix'> {
  readonly span: Span;
  /** Applies the fix, where that is more than replacing the span. */
  readonly mend?: () => void;
}

export interface EditorSetup {
  readonly label: string;
  readonly hint?: string;
  readonly extensions?: Extension;
}

const fromOutside = Annotation.define<boolean>();

/** The least change that turns one text into another, so that the cursor stays where it is. */
function difference(old: string, text: string): { from: number; to: number; insert: string } {
  let [from, kept] = [0, 0];
  while (from < old.length && old[from] === text[from]) from++;
  while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}

function markOf({ span, severity, message, fix, mend }: Problem, length: number): Mark {
  const apply = (view: EditorView, from: number, to: number): void =>
    mend ? mend() : view.dispatch({ changes: { from, to, insert: fix } });
  const actions = fix === undefined ? [] : [{ name: `Use ${fix}`, apply }];
  return { from: Math.min(span.from, length), to: Math.min(span.to, length), severity, message, actions };
}

/** CodeMirror over a text that the notebook owns. It keeps no history: undo is the notebook's. */
export class CodeEditor extends View {
  static override properties = properties('value', 'problems', 'locked');
  declare setup: EditorSetup;
  declare value: string;
  /** Undefined while they are not yet known for this text; the old marks then move with the typing. */
  declare problems?: readonly Problem[];
  declare locked?: LockedLines;
  declare changed: (text: string) => void;
  declare complete?: CompletionSource;
  declare left?: () => void;
  private editor?: EditorView;
  private marked = '[]';

  private create(): EditorView {
    const { label, hint = '', extensions = [] } = this.setup;
    return new EditorView({
      parent: this,
      doc: this.value,
      extensions: [
        extensions,
        lockedLinesExtension((change) => change.annotation(fromOutside) === true),
        this.complete ? offerList((context) => this.complete?.(context) ?? null) : [],
        keymap.of([...searchKeymap, ...lintKeymap, ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter')]),
        search({ top: true }),
        drawSelection(),
        placeholder(hint),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, transactions, state, focusChanged, view }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
            this.changed(state.doc.toString());
          // A visit to another window may come in the middle of a word.
          if (focusChanged && document.activeElement !== view.contentDOM) this.left?.();
        }),
      ],
    });
  }

  protected override updated(changed: PropertyValues): void {
    const isNew = !this.editor;
    const editor = (this.editor ??= this.create());
    if (isNew ? this.locked : changed.has('locked')) editor.dispatch({ effects: lockLines.of(this.locked) });
    const [shown, value] = [editor.state.doc.toString(), this.value.replace(/\r\n?/g, '\n')];
    if (changed.has('value') && shown !== value)
      editor.dispatch({ changes: difference(shown, value), annotations: fromOutside.of(true) });
    const marked = JSON.stringify(this.problems?.length ? [value.length, this.problems] : this.problems) as
      string | undefined;
    if (this.problems && marked !== this.marked)
      editor.dispatch(
        setDiagnostics(
          editor.state,
          this.problems.map((each) => markOf(each, value.length)),
        ),
      );
    this.marked = marked ?? '';
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  /** A cell that is only moved is connected again at once, and keeps its editor. */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.editor?.destroy();
      this.editor = undefined;
    });
  }

  /** Puts a word at the cursor, apart from the one before it. */
  insert(word: string): void {
    if (!this.editor) return;
    const { state } = this.editor;
    const before = state.sliceDoc(0, state.selection.main.from);
    this.editor.dispatch(state.replaceSelection(/[^\s(.]$/.test(before) ? ` ${word}` : word), { scrollIntoView: true });
    this.editor.focus();
  }

  /** Takes the focus: at a place if one is given, and then perhaps offers what may come next, or searches. */
  enter(then?: 'complete' | 'search' | Span): void {
    const { editor } = this;
    if (!editor) return;
    editor.focus();
    const { length } = editor.state.doc;
    if (then === 'complete') askForOffers(editor);
    else if (then === 'search') openSearchPanel(editor);
    else
      editor.dispatch({
        selection: { anchor: Math.min(then?.from ?? length, length), head: Math.min(then?.to ?? length, length) },
        scrollIntoView: true,
      });
  }
}

customElements.define('ff-code', CodeEditor);
