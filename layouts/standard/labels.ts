import { type BreakLevel, type Result, type SystemFunction } from '../../core/index.ts';
import { type Content, fixedContent, listContent } from '../cells/cell.ts';
import { type Printable, printedTexts } from '../cells/printer.ts';

export const FUNCTION_WORDS: Readonly<Record<SystemFunction, string>> = {
  CNT: 'Count',
  SUM: 'Sum',
  TOT: 'Running total',
  AVG: 'Average',
  MIN: 'Minimum',
  MAX: 'Maximum',
  NCNT: 'Non-zero count',
  NAVG: 'Non-zero average',
  NMIN: 'Non-zero minimum',
  OLD: 'Last value',
};

export const EMPTY_KEY = '(empty)';

export function keyColumn(control: NonNullable<BreakLevel['control']>): Printable {
  return { ...control, role: control.breakOn === undefined ? undefined : 'part' };
}

/** A text for each group of a level, made from its printed key; or the key alone. */
export function keyContent(
  control: NonNullable<BreakLevel['control']>,
  result: Result,
  wording?: (key: string) => string,
): Content {
  const { texts, codes } = printedTexts(
    keyColumn({ ...control, field: { ...control.field, printZero: true } }),
    result,
  );
  const keys = texts.map((text) => text.trim() || EMPTY_KEY);
  return wording ? listContent(keys.map(wording), codes) : listContent(keys, codes, control.format.type === 'A');
}

/** Such as `Sum for Austria`, `Average for Berths 6` or `Grand total`. */
export function groupLabel({ control }: BreakLevel, word: string, result: Result): Content {
  if (!control)
    return fixedContent(
      /^(Sum|Total)\b/.test(word)
        ? word.replace(/^\w+/, 'Grand total')
        : `Overall ${word[0].toLowerCase()}${word.slice(1)}`,
    );
  const heading = control.field.heading.replace(/\s+/g, ' ');
  // A name or a date speaks for itself, but a bare number or letter does not.
  const named = (key: string): string =>
    key === EMPTY_KEY || key.length < 3 || /^-?[\d.,]+$|^(true|false)$/.test(key) ? `${heading} ${key}`.trim() : key;
  return keyContent(
    control,
    result,
    (key) => `${word} for ${typeof control.breakOn === 'string' && key !== EMPTY_KEY ? key : named(key)}`,
  );
}
