import { type Diagnostic, KEY_OF, nameKey } from '../../core/index.ts';
import { type Preferences } from '../store/preferences.ts';
import { type Draft, valueAt } from './draft.ts';
import { type Edit, set } from './edits.ts';

export const EMPTY_NOTEBOOK = 'fanfold: 1\n';

export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}

export function stem(path: string): string {
  return baseName(path).replace(/(?<=.)(\.fanfold)?\.[^.]*(\.gz)?$/i, '');
}

/** A name for an editor that is not among those taken. */
export function freeName(wanted: string, taken: readonly string[]): string {
  const base = /[\p{L}\p{N}]/u.test(wanted) ? nameKey(wanted) : 'DATA';
  const keys = new Set(taken.map(nameKey));
  let name = base;
  for (let n = 2; keys.has(name); n++) name = `${base}-${n}`;
  return name;
}

/** `order_details.csv` becomes `Order details`. */
export function titleFrom(path: string): string {
  const words = stem(path).replace(/[_-]+/g, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A transaction that lists every field of a file. */
export function addTransaction(
  draft: Draft,
  file: string,
  fields: readonly string[],
  { dates, decimal, paper }: Preferences,
): Edit {
  const name = freeName(
    draft.transactions.length ? file : 'REPORT',
    draft.transactions.map((each) => each.name),
  );
  const options = {
    dates: dates === 'iso' ? undefined : dates,
    decimal: decimal === '.' ? undefined : decimal,
    paper: paper === 'A4' ? undefined : paper,
  };
  const value = {
    name,
    file,
    worksheet: fields.length ? fields.map((field, i) => ({ field, seq: i + 1 })) : undefined,
    options: Object.values(options).some(Boolean) ? options : undefined,
  };
  return { op: 'insert', path: ['transactions', draft.transactions.length], value };
}

/** The edit that a diagnostic's fix stands for, if it has one that can be applied to a value. */
export function fixOf(draft: Draft, { path, span, fix, code }: Diagnostic): Edit | undefined {
  if (fix === undefined || !path) return undefined;
  if (path.at(-1) === KEY_OF) {
    return valueAt(draft.tree, [...path.slice(0, -2), fix]) === undefined
      ? { op: 'rename', path: path.slice(0, -1), to: fix }
      : undefined;
  }
  const text = valueAt(draft.tree, path);
  if (typeof text !== 'string') return undefined;
  return set(path, code === 'wrong-type' ? [text] : span ? text.slice(0, span.from) + fix + text.slice(span.to) : fix);
}
