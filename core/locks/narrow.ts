import { type Diagnostic, FanfoldError } from '../diagnostics/diagnostic.ts';
import { type Notebook } from '../document/notebook.ts';
import { locate } from '../document/source.ts';
import { parseSelection } from '../language/parse-editors.ts';

/** What diagnostics call a narrowing's text. */
export const NARROW = 'narrow';

/**
 * The notebook with one more condition on a transaction's records. Each side is parsed alone first, so neither has an
 * open parenthesis or text, and the two become the branches of one AND.
 */
export function narrowed(notebook: Notebook, index: number, narrow: string): Notebook {
  const { document, source } = notebook;
  const selection = document.transactions[index].selection ?? '';
  const [own, more] = [parseSelection(selection), parseSelection(narrow)];
  const inNarrow = (each: Diagnostic): Diagnostic => locate({ name: NARROW, text: narrow }, each);
  if (more.diagnostics.length) throw new FanfoldError(more.diagnostics.map(inNarrow));
  // A faulty selection ends the run by itself.
  if (!more.statements.length || own.diagnostics.length) return notebook;

  const brackets = ({ statements }: typeof own): string[] => (statements.at(0)?.node === 'or' ? ['(', ')'] : ['', '']);
  const closed = (text: string, bracket: string): string => text + (text.includes('/*') ? '\n' : '') + bracket;
  const [[open, close], [openMore, closeMore]] = [brackets(own), brackets(more)];
  const first = own.statements.length ? `${open}${closed(selection, close)} AND ${openMore}` : openMore;
  const text = first + closed(narrow, closeMore);

  const shown = (each: Diagnostic): Diagnostic => {
    const { path, span } = each;
    const isMoved = span && each.file === undefined && path?.join() === `transactions,${index},selection`;
    if (!isMoved) return each;
    const by = span.from >= first.length ? first.length : open.length;
    const moved = { ...each, span: { from: Math.max(0, span.from - by), to: span.to - by } };
    return span.from >= first.length ? inNarrow({ ...moved, path: undefined }) : locate(source, moved);
  };
  const transactions = document.transactions.with(index, { ...document.transactions[index], selection: text });
  return { document: { ...document, transactions }, source: { ...source, shown } };
}
