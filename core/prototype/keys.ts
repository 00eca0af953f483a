// Sort keys, and the groups that control breaks make of sorted rows.
import { listed } from '../diagnostics/wording.ts';
import { type SortKey } from '../planning/plan.ts';
import { kindOf } from '../values/format.ts';
import { bare, comment, indented, joined, literal, method } from './code.ts';
import { Reader } from './reader.ts';
import { type Holder, type Routine } from './routine.ts';

/** What a key groups by: its field, or the part of it that `breakOn` names. */
export function keyCode(reader: Reader, { slot, breakOn }: SortKey): string {
  const value = reader.one(slot);
  return breakOn === undefined
    ? value
    : method(reader.routine.declarations.field(slot), 'part', value, literal(breakOn));
}

/** Long binary values are texts of hexadecimal digits, which no collation may reorder. */
export function comparerOf(routine: Routine, { format }: SortKey['slot']): string {
  return kindOf(format) === 'binary' ? routine.declarations.ordering('codepoint') : routine.compare;
}

/** A field that breaks on a part of its value is sorted by that part at its level, and by the rest in the deepest group. */
export function sortCode(
  routine: Routine,
  keys: readonly SortKey[],
  rows: string,
  members: ReadonlySet<Holder>,
): string {
  const rests = keys.filter((key) => key.breakOn !== undefined).map((key) => ({ ...key, breakOn: undefined }));
  const all = keys.toSpliced(keys.findLastIndex((key) => key.control) + 1, 0, ...rests);
  const [a, b] = ['a', 'b'].map((row) => new Reader(routine, members, row));
  const tests = all.map((key) => {
    const compare = key.breakOn === undefined ? comparerOf(routine, key.slot) : routine.compare;
    return `${compare}(${(key.descending ? [b, a] : [a, b]).map((reader) => bare(keyCode(reader, key))).join(', ')})`;
  });
  const order = joined(tests, '||');
  const isLong = order.includes('\n') || order.length > 90;
  const names = keys.map(({ slot, descending }) => slot.name + (descending ? ' (descending)' : ''));
  const sort = isLong ? `\n${indented(`(a, b) =>\n${indented(order)},`)}\n` : `(a, b) => ${order}`;
  return `${comment(`Sort by ${listed(names, 'and')}.`)}\n${rows}.sort(${sort});`;
}
