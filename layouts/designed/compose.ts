import {
  compileMask,
  type DesignItem,
  type DesignValue,
  isNumeric,
  isValue,
  type Piece,
  type Result,
} from '../../core/index.ts';
import { displayWidth } from '../cells/wrap.ts';
import { groupName } from '../standard/labels.ts';
import { inputsText, selectionText } from '../standard/page-top.ts';
import { PAGE_MARKS, type PageNumber } from './page-numbers.ts';
import { type Printed, printedOf } from './values.ts';

export interface Composed extends Printed {
  /** The numbers of pages that the marks in its texts stand for. */
  readonly pages: readonly PageNumber[];
  /** The width of the widest number in it. */
  readonly numberWidth: number;
}

/** For each group that an element prints for, its key. */
export type Keys = () => { printed: Printed; control: Parameters<typeof groupName>[0] } | undefined;

/** Each distinct pair of texts once. */
function joined(a: Printed, b: Printed, join: (a: string, b: string) => string): Printed {
  if (!b.codes) return { texts: a.texts.map((text) => join(text, b.texts[0])), codes: a.codes };
  if (!a.codes) return { texts: b.texts.map((text) => join(a.texts[0], text)), codes: b.codes };
  const [texts, known, others] = [[] as string[], new Map<number, number>(), b.codes];
  const codes = a.codes.map((code, i) => {
    const pair = code * b.texts.length + others[i];
    if (!known.has(pair)) known.set(pair, texts.push(join(a.texts[code], b.texts[others[i]])) - 1);
    return known.get(pair) ?? 0;
  });
  return { texts, codes };
}

function pageNumber({ field }: DesignValue, { spec }: DesignItem, { options }: Result): PageNumber {
  const mask = field.mask === undefined ? undefined : compileMask(field.mask, field.format, options);
  const padded = (number: number): string =>
    String(number).padStart(spec.align === 'zeros' ? (spec.length ?? 0) : 0, '0');
  // A number is never cut, so one that outgrows its mask prints without it.
  const print = (number: number): string =>
    mask && !mask.loss?.(BigInt(number)) ? mask.print(BigInt(number)).trim() : padded(number);
  return { of: field.page ?? 'number', print };
}

/** An item's pieces, one after another. */
export function composed(item: DesignItem, result: Result, keys: Keys): Composed {
  const pages: PageNumber[] = [];
  let numberWidth = 0;
  const textsOf = (piece: Piece): Printed => {
    if (typeof piece === 'string') return { texts: [piece] };
    if (!isValue(piece)) {
      const own = piece.variable === '*BREAK' ? keys() : undefined;
      if (own) return { ...own.printed, texts: own.printed.texts.map((key) => groupName(own.control, key)) };
      return { texts: [piece.variable === '*INPUTS' ? inputsText(result) : selectionText(result)] };
    }
    if (piece.field.page)
      return { texts: [PAGE_MARKS[Math.min(pages.push(pageNumber(piece, item, result)), PAGE_MARKS.length) - 1]] };
    const { texts, codes } = printedOf(piece, item.spec, result);
    if (isNumeric(piece.values().format))
      for (const text of texts)
        for (const word of text.split(' ')) numberWidth = Math.max(numberWidth, displayWidth(word));
    return { texts: texts.map((text) => text.trim()), codes };
  };
  const parts = item.pieces.map((piece) => ({ piece, printed: textsOf(piece) }));
  const all = (some: typeof parts, join: (a: string, b: string) => string, first: string): Printed =>
    some.reduce((sum: Printed, { printed }) => joined(sum, printed, join), { texts: [first] });
  let whole = all(parts, (a, b) => a + b, '');
  const needed = parts.filter(({ piece }) => isValue(piece) && piece.optional);
  if (needed.length)
    whole = joined(
      whole,
      all(needed, (a, b) => a && b && 'x', 'x'),
      (text, has) => has && text,
    );
  const filling = item.spec.optional ? parts.filter(({ piece }) => typeof piece !== 'string') : [];
  if (filling.length)
    whole = joined(
      whole,
      all(filling, (a, b) => (a || b) && 'x', ''),
      (text, has) => has && text,
    );
  return { ...whole, pages, numberWidth };
}
