import {
  type BreakLevel,
  escapedText,
  rangeText,
  type Result,
  sequence,
  type SystemFunction,
  type TabularKeys,
  take,
  type Vector,
} from '../../core/index.ts';
import { type Content, fixedContent, indexedBy, listContent } from '../cells/cell.ts';
import { either } from '../cells/either-cell.ts';
import { mayBeUntrimmed, untrimmedCodes } from '../cells/packed-text.ts';
import { contentOf, type Printable, printedTexts, printerFor } from '../cells/printer.ts';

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

export function oneLine(heading: string): string {
  return heading.replace(/\s+/g, ' ').trim();
}

/** A control field's heading, with the period that it breaks on. */
export function keyHeading({ field: { heading }, breakOn }: TabularKeys): string {
  return typeof breakOn === 'string' && heading.trim() && !heading.toLowerCase().includes(breakOn)
    ? `${heading} (${breakOn})`
    : heading;
}

export function keyColumn(control: TabularKeys): Printable {
  return { role: control.breakOn === undefined ? undefined : 'part', ...control };
}

/** A key of zero always prints. */
function printedKeys(control: TabularKeys): Printable {
  return { ...keyColumn(control), field: { ...control.field, printZero: true } };
}

/** The distinct printed keys of some groups, and each group's place among them. */
export function keyTexts(control: TabularKeys, result: Result): { texts: string[]; codes: Int32Array } {
  const { format, ends } = control;
  const column = printedKeys(control);
  const { texts, codes } = printedTexts(column, result);
  const firsts = texts.map((text) => text.trim());
  if (!ends) return { texts: firsts.map((text) => text || EMPTY_KEY), codes };
  const lasts = printedTexts({ ...column, vector: ends }, result);
  const step = (code: number, group: number): string => {
    const [first, last] = [firsts[code], lasts.texts[lasts.codes[group]].trim()];
    if (!last) return EMPTY_KEY;
    return format.type === 'F' ? `${first} to <${last}` : first === last ? first : rangeText(first, last);
  };
  return { texts: Array.from(codes, step), codes: sequence(codes.length) };
}

/** One group's printed key. */
export function keyText(control: TabularKeys, group: number, result: Result): string {
  const at = Int32Array.of(group);
  return keyTexts(
    { ...control, vector: take(control.vector, at), ends: control.ends && take(control.ends, at) },
    result,
  ).texts[0];
}

/** The groups whose key may not print as it is held, since it is empty or has blanks to trim. */
function oddGroups(vector: Vector): number[] {
  const odd: number[] = [];
  if (vector.kind === 'text') {
    const [{ values }, { bytes, offsets }] = [vector, vector.dictionary.packed];
    // Where most texts are keys, it is quicker to read them in the dictionary's order.
    const flags = vector.dictionary.size < 4 * values.length ? untrimmedCodes(vector.dictionary) : undefined;
    for (let i = 0; i < values.length; i++)
      if (flags ? flags[values[i]] : mayBeUntrimmed(bytes, offsets[values[i]], offsets[values[i] + 1])) odd.push(i);
  } else for (let i = 0, { values } = vector; i < values.length; i++) if (Number.isNaN(values[i])) odd.push(i);
  return odd;
}

/** The keys alone. A summary may have a million, so only the odd ones become strings. */
function bareKeys(control: TabularKeys, result: Result): Content {
  const { vector, format, ends } = control;
  const printed = (own: TabularKeys): Content => {
    const { texts, codes } = keyTexts(own, result);
    return listContent(texts, codes, format.type === 'A');
  };
  const column = printedKeys(control);
  if (ends || vector.kind === 'wide' || !printerFor(column, result).direct) return printed(control);
  const odd = Int32Array.from(oddGroups(vector));
  if (!odd.length) return contentOf(column, result);
  const [others, places] = [sequence(vector.values.length), new Int32Array(vector.values.length).fill(-1)];
  odd.forEach((group, i) => ((others[group] = -1), (places[group] = i)));
  return either(
    contentOf({ ...column, vector: take(vector, others) }, result),
    indexedBy(printed({ ...control, vector: take(vector, odd) }), (group) => places[group]),
  );
}

/** A text for each group of a level: its printed key after some words, or the key alone. */
export function keyContent(control: TabularKeys, result: Result, before?: string): Content {
  const { field } = control;
  if (before === undefined) return { ...bareKeys(control, result), asItem: (spelling) => spelling.field(field) };
  const { texts, codes } = keyTexts(control, result);
  return {
    ...listContent(
      texts.map((key) => before + key),
      codes,
    ),
    asItem: (spelling) => ({ text: escapedText(before) + spelling.placeholder(field) }),
  };
}

/** What a group is called. A name or a date speaks for itself, but a bare number or letter does not. */
export function groupName({ field, breakOn }: Pick<TabularKeys, 'field' | 'breakOn'>, key: string): string {
  const isBare =
    key === EMPTY_KEY ||
    (typeof breakOn !== 'string' && (key.length < 3 || /^-?[\d.,]+((-| to <?-?)[\d.,]+)?$|^(true|false)$/.test(key)));
  return isBare ? `${oneLine(field.heading)} ${key}`.trim() : key;
}

/** Each group's name between two texts. */
export function nameContent(control: TabularKeys, result: Result, before: string, after = ''): Content {
  const { texts, codes } = keyTexts(control, result);
  const names = texts.map((key) => groupName(control, key));
  const asItem: Content['asItem'] = (spelling) => {
    const name = names.every((each, i) => each === texts[i]) ? spelling.placeholder(control.field) : '{*BREAK}';
    return { text: escapedText(before) + name + escapedText(after) };
  };
  return {
    ...listContent(
      names.map((name) => before + name + after),
      codes,
    ),
    asItem,
  };
}

/** Such as `Sum for Austria`, `Average for Berths 6` or `Grand total`. */
export function groupLabel({ control }: BreakLevel, word: string, result: Result): Content {
  if (!control && result.letter) return fixedContent(word.replace(/^Sum\b/, 'Total'));
  if (!control)
    return fixedContent(
      /^(Sum|Total)\b/.test(word)
        ? word.replace(/^\w+/, 'Grand total')
        : `Overall ${word[0].toLowerCase()}${word.slice(1)}`,
    );
  return nameContent(control, result, `${word} for `);
}
