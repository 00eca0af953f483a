import { decimalsOf, type Descriptor, digitsOf, isDecimal, named } from '../../../core/index.ts';
import { type Item } from '../layout.ts';

/** A line of a DDM that is worked out from other fields, with the comments under it. */
export interface DerivedLine {
  readonly name: string;
  /** S for a sub- or superdescriptor, P for a phonetic one and H for a hyperdescriptor. */
  readonly mark: string;
  readonly isText: boolean;
  readonly comments: readonly string[];
  readonly heading?: string;
}

type Part = Descriptor['parts'][number];

const PATH = ['ddm'];
export const SOURCES = /SOURCE FIELD\(S\)/i;

/** Adabas counts bytes, and those of a number from the right. Undefined where they are not whole characters. */
function partOf({ name: field, format, storage, bytes }: Item, first: number, last: number): Part | undefined {
  if (first < 1 || last < first) return undefined;
  if (storage === 'text') return { field, positions: [first, last], path: PATH };
  if (first === 1 && last >= bytes) return { field, path: PATH };
  if (!isDecimal(format)) return undefined;
  const digits = digitsOf(format) + decimalsOf(format);
  // The first packed byte has one digit and the sign, and each further one has two digits.
  const [low, high] = storage === 'packed' ? [Math.max(1, 2 * first - 2), 2 * last - 1] : [first, last];
  return low > digits
    ? undefined
    : { field, positions: [Math.max(1, digits - high + 1), digits - low + 1], path: PATH };
}

function sourcesOf({ comments, mark }: DerivedLine, items: readonly Item[]): Part[] {
  const parts: Part[] = [];
  const start = comments.findIndex((text) => SOURCES.test(text));
  for (const text of start < 0 ? [] : comments.slice(start + 1)) {
    const [, name = '', first, last] = (/^([^\s(]+)\s*(?:\(\s*(\d{1,3})\s*-\s*(\d{1,3})\s*\))?$/.exec(text) ?? []) as (
      string | undefined
    )[];
    const item = named(name, items, (each) => each.name).at(0);
    if (!item && first === undefined) break;
    const isWhole = mark === 'P' || first === undefined;
    const part = item && (isWhole ? { field: item.name, path: PATH } : partOf(item, Number(first), Number(last)));
    if (!part) return [];
    parts.push(part);
  }
  return parts;
}

/** One whose making the DDM does not give has no parts, and says so if it is used. */
export function descriptorOf(line: DerivedLine, items: readonly Item[]): Descriptor {
  const { name, mark, isText, heading } = line;
  const parts = mark === 'H' ? [] : sourcesOf(line, items);
  if (mark !== 'P') {
    const kind = mark === 'H' ? 'hyper' : parts.length === 1 ? 'sub' : 'super';
    return { name, kind, parts, path: PATH, heading, format: isText ? { type: 'A' } : undefined };
  }
  const plain = name.replace(/^PH(ON(ETIC)?)?[-_]|[-_]PH(ON(ETIC)?)?$/i, '');
  const likely = parts.length ? undefined : named(plain, items, (each) => each.name).at(0);
  const own = likely ? [{ field: likely.name, path: PATH }] : parts.slice(0, 1);
  return { name, kind: 'phonetic', parts: own, path: PATH, guessed: likely !== undefined };
}
