import { diffArrays } from 'diff';
import { entryOf } from '../document/draft.ts';
import { type Content } from '../store/database.ts';

/** The lines `from` up to `to` of the common text give way to `lines`. */
interface Replacement {
  from: number;
  to: number;
  lines: string[];
}

function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/);
}

function replacements(base: string[], changed: string[]): Replacement[] {
  const all: Replacement[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(base, changed)) {
    if ((added || removed) && all.at(-1)?.to !== at) all.push({ from: at, to: at, lines: [] });
    if (!added) at += value.length;
    if (added) all[all.length - 1].lines = all[all.length - 1].lines.concat(value);
    if (removed) all[all.length - 1].to = at;
  }
  return all;
}

function combinedText(base: string, mine: string, theirs: string): string | undefined {
  const lines = linesOf(base);
  const both = [...replacements(lines, linesOf(mine)), ...replacements(lines, linesOf(theirs))];
  const all = [...new Map(both.map((each) => [JSON.stringify(each), each])).values()].sort((a, b) => a.from - b.from);
  let [text, at] = ['', 0];
  for (const [index, each] of all.entries()) {
    // Changes that only touch could belong in either order.
    if (index && each.from <= at) return undefined;
    text += lines.slice(at, each.from).join('') + each.lines.join('');
    at = each.to;
  }
  return text + lines.slice(at).join('');
}

/** Both sides' changes to what they began from, unless both changed one place. */
export function combined(base: Content, mine: Content, theirs: Content): Content | undefined {
  const text = combinedText(base.text, mine.text, theirs.text);
  const data = new Map<string, string>();
  for (const path of Object.keys({ ...mine.data, ...theirs.data })) {
    const [old, own, other] = [base, mine, theirs].map((each) => entryOf(each.data, path));
    if (own !== old && other !== old && own !== other) return undefined;
    const id = own === old ? other : own;
    if (id !== undefined) data.set(path, id);
  }
  return text === undefined ? undefined : { text, data: Object.fromEntries(data) };
}
