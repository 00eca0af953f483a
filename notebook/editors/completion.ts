import { type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { type EditorKind, nameKey, tokenize, whatNext } from '../../core/index.ts';
import { type Fields } from '../document/fields.ts';
import { withoutSubscripts } from '../document/subscripts.ts';
import { insertion, type Offer, wasAsked } from './offer-list.ts';
import { fieldOffers, keywordOffers, valueOffers } from './offers.ts';
import { subscriptOffers } from './subscript-offers.ts';

const NEW_INPUT: Offer = { label: '#', detail: 'a new input, given at each run', type: 'keyword' };

/** Offers only what may come next: the manual's CONTINUE. */
export async function complete(
  editor: EditorKind,
  fields: Fields,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const { state, pos } = context;
  const explicit = context.explicit && wasAsked(state);
  const before = state.sliceDoc(0, pos);
  const touching = tokenize(before).tokens.findLast(({ kind, to }) => kind !== 'end' && to === pos);
  if (touching?.kind === 'comment' || (!explicit && !touching && !/ $/.test(before))) return null;
  const subscripts = subscriptOffers(editor, fields, before);
  if (subscripts) return subscripts;
  const open = touching && ['word', 'invalid', 'number'].includes(touching.kind);
  if (touching && !open && !explicit && !['(', '.', '*'].includes(touching.value)) return null;
  let from = open ? touching.from : pos;
  // A file's name and its dot, or a system variable's star, are part of the name being typed.
  const lead = /(?:[\p{L}_][\p{L}\p{N}_-]*\.|(?<=^|[(=<>]\s*|[-+/|*]\s+|\b(?:AND|OR|IF|NOT|THRU|NE)\s+)\*)$/iu.exec(
    before.slice(Math.max(0, from - 100), from),
  );
  from -= lead?.[0].length ?? 0;
  const typed = before.slice(from);
  // A lone # asks for a new input, which its error offers to define.
  if (typed === '#' && !explicit) return null;
  const next = whatNext(editor, withoutSubscripts(before.slice(0, from)));
  // Where a statement could end, a list would only be in the way.
  const needsMore =
    next.field === 'value' || next.keywords.includes('=') || ['THEN', 'ELSE', 'ROUNDED'].includes(next.previous);
  if (!explicit && !typed && !needsMore) return null;

  const keywords = keywordOffers(next, fields);
  const takesValue =
    next.field === 'value' && next.inCondition && !['+', '-', '*', '/', '(', '|'].includes(next.previous);
  const values = takesValue && (touching?.kind !== 'number' || explicit) ? await valueOffers(next, fields, typed) : [];
  const [words, functions] = [
    keywords.filter(({ type }) => type === 'keyword'),
    keywords.filter(({ type }) => type === 'function'),
  ];
  const plain = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}*]/gu, '');
  const names =
    touching?.kind === 'number' || typed.includes("'")
      ? []
      : [...words, ...fieldOffers(editor, next, fields), ...functions, ...(next.field === 'value' ? [NEW_INPUT] : [])];
  const matching = names.filter(({ label }) => plain(label).includes(plain(typed)));
  const rank = ({ label }: Offer): number =>
    !typed ? 0 : plain(label) === plain(typed) ? -2 : plain(label).startsWith(plain(typed)) ? -1 : 0;
  const offers = [...values, ...matching].sort((a, b) => rank(a) - rank(b));
  // A word that is already whole needs no offer, in whichever way it is spelled.
  const isWhole = offers.some(({ label, type }) => type !== 'value' && nameKey(label) === nameKey(typed));
  if (!explicit && typed && isWhole) return null;
  const options = offers.map((offer): Offer => ({ ...offer, apply: insertion, likely: explicit || rank(offer) < 0 }));
  return { from, options, filter: false };
}
