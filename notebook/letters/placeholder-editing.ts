import { type CompletionContext, type CompletionResult, pickedCompletion } from '@codemirror/autocomplete';
import { type Extension } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { formatName, marksIn, nameKey } from '../../core/index.ts';
import { FUNCTION_WORDS } from '../../layouts/index.ts';
import { type Fields, type KnownField } from '../document/fields.ts';
import { type Offer } from '../editors/offer-list.ts';
import { addsUp, placeholderName, printable } from './draft-letter.ts';

const LOOKS = { field: 'token-field', command: 'token-keyword', escape: 'token-comment', fault: undefined };

export const placeholderColours: Extension = EditorView.decorations.compute(['doc'], (state) =>
  Decoration.set(
    marksIn(state.doc.toString()).flatMap(({ kind, span }) =>
      LOOKS[kind] ? Decoration.mark({ class: LOOKS[kind] }).range(span.from, span.to) : [],
    ),
  ),
);

export const COMMANDS = [
  ['TABLE', "The letter's records"],
  ['NEW-PAGE', 'Starts a page'],
] as const;

/** The start of a placeholder up to the cursor: its braces, a function with its bracket, and the name so far. */
const OPEN = /(?<![\\{])(\{\{?) *([A-Za-z]+\( *)?([^{}():?\n]*)$/;

/** Offers what a placeholder can name, and closes it. */
export function completePlaceholder(
  fields: Fields,
  inText: boolean,
  { state, pos }: CompletionContext,
): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const match = OPEN.exec(line.text.slice(0, pos - line.from));
  const [, braces = '', call = '', typed = ''] = (match ?? []) as (string | undefined)[];
  const word = call.replace(/\W/g, '').toUpperCase();
  if (!match || (call && !Object.hasOwn(FUNCTION_WORDS, word))) return null;

  // A placeholder that is already closed keeps its end, with its mask.
  const rest = /^([^{}():?\n]*)[^{}\n]*\}/.exec(line.text.slice(pos - line.from));
  const apply: Offer['apply'] = (view, offer, from, to) => {
    const isCall = offer.type === 'function';
    const insert = isCall
      ? `${offer.label}(`
      : offer.label + (rest ? '' : (call ? ')' : '') + '}'.repeat(braces.length));
    view.dispatch({
      changes: { from, to: to + (rest?.[1].length ?? 0), insert: insert + (isCall && rest ? ')' : '') },
      selection: { anchor: from + insert.length },
      userEvent: 'input.complete',
      annotations: pickedCompletion.of(offer),
    });
  };
  const named = (field: KnownField): Offer => ({
    label: placeholderName(field),
    type: 'field',
    detail: field.format && formatName(field.format),
  });
  const own = printable(fields).filter((field) => !/SUM|TOT|AVG/.test(word) || addsUp(field));
  const others: Offer[] = [
    ...(inText ? COMMANDS : []).map(([label, detail]) => ({ label, detail, type: 'keyword' })),
    ...Object.entries(FUNCTION_WORDS).map(([label, detail]) => ({ label, detail, type: 'function' })),
    ...fields.system.map(named),
  ];
  const key = (text: string): string => (/[\p{L}\p{N}]/u.test(text) ? nameKey(text) : '');
  const starts = ({ label }: Offer): boolean => key(label).startsWith(key(typed));
  const options = [...own.map(named), ...(call ? [] : others)]
    .filter(({ label }) => key(label).includes(key(typed)) && (!typed.startsWith('*') || label.startsWith('*')))
    .sort((a, b) => Number(starts(b)) - Number(starts(a)))
    .map((offer): Offer => ({ ...offer, apply, likely: typed !== '' }));
  const isWhole =
    rest && !rest[1] && options.some(({ label, type }) => type !== 'function' && key(label) === key(typed));
  return isWhole ? null : { from: pos - typed.length, options, filter: false };
}

/** Puts a placeholder at the cursor, or at the end if the editor has none yet. */
export function insertPlaceholder(editor: HTMLElement, inside: string, ownLine = false): void {
  const view = EditorView.findFromDOM(editor);
  if (!view) return;
  const { doc, selection } = view.state;
  const { from, to } = 'visited' in editor.dataset ? selection.main : { from: doc.length, to: doc.length };
  const before = ownLine && doc.lineAt(from).from < from ? '\n' : '';
  const after = ownLine && doc.lineAt(to).to > to ? '\n' : '';
  const insert = `${before}{${inside}}${after}`;
  view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length }, scrollIntoView: true });
  view.focus();
}
