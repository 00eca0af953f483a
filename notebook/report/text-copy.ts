// A report's text, to be changed by hand and then saved, copied or printed. The report itself stays as it is.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { EditorState, Text } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { counted, grouped } from '../../core/index.ts';
import { displayWidth, type Paper } from '../../layouts/index.ts';
import { type Dialog, openDialog } from '../controls/dialog.ts';
import { saveAs } from '../controls/local-files.ts';
import { toast } from '../controls/toast.ts';
import { type DraftTransaction } from '../document/draft.ts';
import { engine } from '../engine/client.ts';
import { type Session } from '../session/session.ts';
import { outgoingReport } from './current.ts';
import { outputName } from './outputs.ts';
import { MOST_PRINTED, printSheets } from './printing.ts';

const MAX_MIB = 256;
/** Of printed paper: its margin in points, and a character's width and a line's height as parts of the type's size. */
const [MARGIN, CHARACTER, LINE] = [36, 0.6, 1.2];

/** Edited copies by transaction, so that closing the dialog loses nothing. */
const kept = new WeakMap<Session, Map<string, { readonly report: string; readonly text: Text }>>();

/** Read piece by piece, so that a long report is never one string and the page keeps answering. */
async function textOf(report: string): Promise<Text> {
  const { blob } = await engine().download(report, 'text');
  if (blob.size > MAX_MIB * 2 ** 20)
    throw new Error(`It is larger than ${MAX_MIB} MiB. Download the text, or select fewer records.`);
  const [reader, lines] = [blob.stream().pipeThrough(new TextDecoderStream()).getReader(), ['']];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read())
    for (const line of `${lines.pop()}${piece.value}`.split('\n')) lines.push(line);
  return Text.of(lines);
}

function blobOf(text: Text): Blob {
  const piece = (first: number): string =>
    text.sliceString(text.line(first).from, first + 10_000 > text.lines ? text.length : text.line(first + 10_000).from);
  const pieces = Array.from({ length: Math.ceil(text.lines / 10_000) }, (_, i) => piece(1 + 10_000 * i));
  return new Blob(pieces, { type: 'text/plain' });
}

/** Prints what is selected, or all. The type is made small enough for the longest line, and for the report's own pages. */
async function printText({ doc, selection: { main } }: EditorState, paper: Paper): Promise<void> {
  const isPart = doc.lineAt(main.from).number < doc.lineAt(main.to).number;
  const text = isPart ? doc.slice(doc.lineAt(main.from).from, main.to) : doc;
  const pages = text.lines > MOST_PRINTED * paper.rows + 1 ? undefined : text.toString().split('\f');
  if (!pages || pages.length > MOST_PRINTED)
    throw new Error(`A browser prints ${MOST_PRINTED} pages at most. Select a part to print, or save the file.`);
  let widest = paper.columns;
  for (const line of text.iterLines()) widest = Math.max(widest, displayWidth(line.replaceAll('\f', '')));
  const [width, height] = [paper.width - 2 * MARGIN, paper.height - 2 * MARGIN];
  // A line that would need smaller type than half the report's wraps.
  const fitting = Math.max(paper.fontSize / 2, width / (CHARACTER * widest + 1));
  const size = Math.min(10, fitting, height / (LINE * (paper.rows + 1)));
  const style = styleMap({ fontSize: `${size}px`, lineHeight: LINE });
  const sheets = pages
    .filter((page) => page.trim())
    .map((page) => html`<pre class="sheet copy" style=${style}>${page}</pre>`);
  await printSheets(sheets, paper, MARGIN);
}

function specialCharacter(code: number, _: string | null, placeholder: string): HTMLElement {
  const shown =
    code === 12 ? { className: 'page-break', title: 'A new page starts here' } : { textContent: placeholder };
  return Object.assign(document.createElement('span'), shown);
}

/** Ctrl+S and Ctrl+P mean the copy here, and not the notebook. */
function shortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || !/^[sp]$/.test(event.key)) return;
  event.preventDefault();
  (event.currentTarget as Element).querySelector<HTMLElement>(`[data-key=${event.key}]`)?.click();
}

export async function openTextCopy(session: Session, transaction: DraftTransaction): Promise<void> {
  const { id, pages, paper } = await outgoingReport(session, transaction);
  if (pages > 2000) toast(`Making a copy of ${counted(pages, 'page')}…`);
  const [{ name }, copies] = [transaction, kept.get(session) ?? new Map<string, { report: string; text: Text }>()];
  kept.set(session, copies);
  let report = copies.get(name)?.report ?? id;
  const stateOf = (doc: Text): EditorState =>
    EditorState.create({
      doc,
      extensions: [
        history(),
        lineNumbers(),
        drawSelection(),
        search({ top: true }),
        highlightSpecialChars({ render: specialCharacter }),
        keymap.of([...historyKeymap, ...searchKeymap, ...defaultKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': 'The copy of the text', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return;
          copies.set(name, { report, text: state.doc });
          dialog.redraw();
        }),
      ],
    });
  const view = new EditorView({ state: stateOf(copies.get(name)?.text ?? (await textOf(id))) });

  // The page's own messages lie behind the dialog.
  let said = '';
  const button = (label: string, what: string, work: () => unknown, done = '', look = ''): TemplateResult => {
    const act = async (): Promise<void> => {
      try {
        await work();
        said = done;
      } catch (thrown) {
        said = `Could not ${what}. ${(thrown as Error).message}`;
      }
      dialog.redraw();
    };
    return html`<button
      type="button"
      class=${look}
      data-key=${{ Save: 's', Print: 'p' }[label] ?? nothing}
      @click=${act}
    >
      ${label}
    </button>`;
  };
  const restart = async (): Promise<void> => {
    view.setState(stateOf(await textOf(id)));
    copies.delete(name);
    report = id;
    view.focus();
  };
  const save = (): void => saveAs(blobOf(view.state.doc), outputName(session, transaction, 'text'));
  const body = (): TemplateResult =>
    html`<div data-own-keys @keydown=${shortcut}>
      <p class="explanation">
        ${report === id ? 'Your changes stay in this copy, until you close the notebook.' : 'This copy is of an earlier run. The report has changed since.'}
        It has ${grouped(view.state.doc.lines - 1)} lines.
      </p>
      <div class="text-copy">${view.dom}</div>
      <div class="buttons">
        <span class="text-copy-status" role="status">${said}</span>
        ${copies.has(name) ? button('Discard changes', 'start again', restart) : nothing}
        ${button('Find', 'search', () => openSearchPanel(view))}
        ${button('Print', 'print', () => printText(view.state, paper))}
        ${button('Copy', 'copy', () => navigator.clipboard.writeText(view.state.doc.toString()), 'Copied.')}
        ${button('Save', 'save', save, '', 'primary')}
      </div>
    </div>`;
  const dialog: Dialog = openDialog({ title: `A copy of ${name}`, size: 'wide', body, closed: () => view.destroy() });
  view.focus();
}
