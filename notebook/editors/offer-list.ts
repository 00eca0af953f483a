import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionSource,
  currentCompletions,
  pickedCompletion,
  selectedCompletionIndex,
  setSelectedCompletion,
  startCompletion,
} from '@codemirror/autocomplete';
import { type EditorState, type Extension, Prec, type Text } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';

/** A list opens with no choice made, so that Enter starts a line, unless its first offer is `likely`. */
export interface Offer extends Completion {
  readonly likely?: boolean;
}

/** CodeMirror's own mark of a request outlives the typing after it; this one ends with the text that it was made in. */
const askedIn = new WeakSet<Text>();

export function wasAsked({ doc }: EditorState): boolean {
  return askedIn.has(doc);
}

export function askForOffers(view: EditorView): boolean {
  askedIn.add(view.state.doc);
  return startCompletion(view);
}

/** Inserts a choice with the blanks it needs, in place of the whole word or constant that the cursor is in. */
export function insertion(view: EditorView, offer: Completion, from: number, cursor: number): void {
  const { state } = view;
  const text = offer.type === 'function' ? `${offer.label}(` : offer.label;
  const isSubscript = offer.type === 'subscript';
  const ending = isSubscript ? /^[\d:,*]*\)?/ : /^[\p{L}\p{N}_]*['"]?/u;
  const rest = ending.exec(state.sliceDoc(cursor, state.doc.lineAt(cursor).to))?.[0] ?? '';
  const to = from < cursor ? cursor + rest.length : cursor;
  // A repeating field is completed with its blank, and the subscript that is typed next closes up to it.
  if (isSubscript && state.sliceDoc(from - 1, from) === ' ') from--;
  const [before, after] = [state.sliceDoc(from - 1, from), state.sliceDoc(to, to + 1)];
  const insert =
    (from === 0 || /[\s(]/.test(before) || text === ')' || isSubscript ? '' : ' ') +
    text +
    (text.endsWith('(') || after === ' ' || (after === '(' && offer.type === 'field') ? '' : ' ');
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: 'input.complete',
    annotations: pickedCompletion.of(offer),
  });
}

/** Tab takes the choice. Without one, it leaves the editor as it does any other box. */
function takeOrLeave(view: EditorView): boolean {
  if (acceptCompletion(view)) return true;
  closeCompletion(view);
  return false;
}

const chooseLikely = EditorView.updateListener.of(({ state, view }) => {
  const first: Offer | undefined = currentCompletions(state).at(0);
  if (first?.likely && selectedCompletionIndex(state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
});

/** What scrolls must be able to take the focus, and CodeMirror has no setting for that. */
const focusable = EditorView.updateListener.of(({ view }) =>
  view.dom.querySelector('.cm-tooltip-autocomplete > ul')?.setAttribute('tabindex', '0'),
);

/** The list of offers under the cursor, and its keys. A choice is followed by the offers for what comes after it. */
export function offerList(source: CompletionSource): Extension {
  return [
    Prec.highest(
      keymap.of([
        { key: 'Ctrl-Space', run: askForOffers },
        { mac: 'Alt-i', run: askForOffers },
        { key: 'Tab', run: takeOrLeave },
      ]),
    ),
    autocompletion({
      override: [source],
      icons: false,
      selectOnOpen: false,
      activateOnTypingDelay: 60,
      activateOnCompletion: () => true,
    }),
    chooseLikely,
    focusable,
  ];
}
