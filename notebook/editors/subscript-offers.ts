import { type CompletionResult } from '@codemirror/autocomplete';
import { type EditorKind, tokenize, whatNext } from '../../core/index.ts';
import { type Fields } from '../document/fields.ts';
import { subscriptsIn, withoutSubscripts } from '../document/subscripts.ts';
import { insertion } from './offer-list.ts';
import { fieldOf } from './offers.ts';

// prettier-ignore
const SUBSCRIPTS: readonly Readonly<Record<string, string>>[] = [
  {},
  { '(1)': 'the first occurrence', '(2)': 'the second', '(*)': 'all of them', '(1:3)': 'the first three', '(2:*)': 'from the second on' },
  { '(1,1)': 'the first value in the first occurrence', '(1,*)': 'all values in the first', '(*,1)': 'the first value in each', '(*,*)': 'all of them' },
];

/** The offers inside the subscript that a text ends in. Undefined if it ends in none. */
export function subscriptOffers(editor: EditorKind, fields: Fields, before: string): CompletionResult | undefined {
  const open = subscriptsIn(tokenize(before).tokens).at(-1);
  if (!open || open.closed || before.slice(open.to).trim()) return undefined;
  const { last } = whatNext(editor, withoutSubscripts(before.slice(0, open.from)));
  const typed = before.slice(open.from).replace(/\s/g, '');
  const options = Object.entries(SUBSCRIPTS[fieldOf(fields, last)?.dimensions ?? 0] ?? {})
    .filter(([label]) => label.startsWith(typed))
    .map(([label, detail]) => ({ label, detail, type: 'subscript', apply: insertion }));
  return { from: open.from, options, filter: false };
}
