// What an item prints, and what becomes of that at the width that it gets.
import {
  type Claim,
  decimalsOf,
  type DesignItem,
  type DesignValue,
  digitsOf,
  type ElementKind,
  isNumeric,
  isPaged,
  isValue,
  linesOfItem,
  logoLength,
  nestedAt,
  type Result,
  type ResultField,
  sequence,
} from '../../core/index.ts';
import { type Content, indexedBy, listContent } from '../cells/cell.ts';
import { goesAcross, type OccurrenceLines, occurrenceNumbers, textsAcross } from '../cells/occurrences.ts';
import { contentOf, type Printable, printedTexts } from '../cells/printer.ts';
import { displayWidth, printableLines, truncated, widestLine } from '../cells/wrap.ts';
import { type Folio, type Item } from '../pages/layout.ts';
import { type Align } from '../pages/page.ts';
import { composed, type Keys } from './compose.ts';
import { dynamicRuns, withoutMarks } from './dynamic.ts';
import { type PageNumber, withPageNumbers } from './page-numbers.ts';
import { printableOf, type Printed, printedOf, sparseContent } from './values.ts';

export interface Setting {
  readonly result: Result;
  readonly folio: Folio;
  readonly kind: ElementKind;
  readonly keys: Keys;
  readonly items: readonly DesignItem[];
}

/** Values that did not print whole. */
export interface Loss {
  readonly what: 'stars' | 'cut';
  readonly count: number;
  readonly first: string;
}

export interface Printing {
  readonly widths: Claim['widths'];
  readonly align: Align;
  /** The width below which a number or a date in it would be broken. */
  readonly unbroken: number;
  /** A number for each printing, which those with the same text share. */
  readonly codes?: () => Int32Array | undefined;
  readonly at?: (width: number, occurrences: OccurrenceLines) => { content: Content; runs?: Item['runs']; loss?: Loss };
}

interface Source {
  readonly printed: () => Printed;
  /** A quicker way to the same. */
  readonly content?: Content;
  readonly wraps: boolean;
  readonly isFigure?: boolean;
  readonly numberWidth?: number;
  readonly pages?: readonly PageNumber[];
  /** It has a text for each occurrence, and they print one under another. */
  readonly down?: { readonly field: ResultField; readonly starts: Int32Array };
}

/** The widths that a text wraps to: at the edge of the page in the list and elsewhere, and beside another item. */
const [IN_LIST, ELSEWHERE, NARROWEST] = [12, 32, 2];

/** The one value of an item that names a field. */
export function valueOf({ spec, pieces: [piece] }: DesignItem): DesignValue | undefined {
  return spec.field !== undefined && isValue(piece) ? piece : undefined;
}

/** Occurrences side by side, each as wide as the widest, so that those of all records line up. */
function spacedAcross(column: Printable, spacing: number, result: Result): Printed {
  const { offsets = [], format } = column;
  const { texts, codes } =
    offsets.length > 1 ? textsAcross(column, offsets.slice(1), result) : printedTexts(column, result);
  const width = codes.reduce((most, code) => Math.max(most, widestLine(texts[code])), 0);
  const padded = texts.map((text) => {
    const blanks = ' '.repeat(Math.max(0, width - widestLine(text)));
    return isNumeric(format) ? blanks + text : text + blanks;
  });
  const lists = sequence(offsets[0].length - 1);
  const line = (list: number): string =>
    (nestedAt([offsets[0]], list, (at) => padded[codes[at]]) as string[]).join(' '.repeat(spacing)).trimEnd();
  return { texts: Array.from(lists, line), codes: lists };
}

function repeatingSource(
  { spec }: DesignItem,
  column: Printable,
  offsets: readonly Int32Array[],
  result: Result,
): Source {
  const { field, format, vector } = column;
  const numberWidth = (): number => (isNumeric(format) ? contentOf(column, result).width : 0);
  if (spec.direction ? field.across : goesAcross(field, result)) {
    const isSpaced = (spec.direction ?? spec.spacing) !== undefined;
    const printed = isSpaced ? spacedAcross(column, spec.spacing ?? 2, result) : textsAcross(column, offsets, result);
    return { printed: () => printed, wraps: true, numberWidth: numberWidth() };
  }
  const [down, isFigure] = [{ field, starts: offsets[0] }, isNumeric(format)];
  const printed = offsets.length > 1 ? textsAcross(column, offsets.slice(1), result) : printedTexts(column, result);
  if (spec.dynamic) {
    const lists = sequence(offsets[0].length - 1);
    const lines = (list: number): string =>
      (nestedAt([offsets[0]], list, (at) => printed.texts[printed.codes[at]]) as string[]).join(
        '\n'.repeat(1 + (spec.spacing ?? 0)),
      );
    return { printed: () => ({ texts: Array.from(lists, lines), codes: lists }), wraps: true };
  }
  if (offsets.length > 1) return { printed: () => printed, wraps: true, isFigure, numberWidth: numberWidth(), down };
  return { printed: () => printed, wraps: vector.kind === 'text', isFigure, down };
}

function occurrenceSource({ line, pieces }: DesignItem, { items }: Setting): Source {
  const values = items.flatMap((each) => (each.line === line ? (valueOf(each) ?? []) : []));
  const value = values.find((each) => !each.function && !each.field.across && each.field.dimensions);
  const starts = value?.values().offsets?.[0];
  if (!value || !starts) return { printed: () => ({ texts: [''] }), wraps: false };
  const { texts, codes } = occurrenceNumbers(value.field, starts);
  const filled = texts.map((number) => pieces.map((piece) => (typeof piece === 'string' ? piece : number)).join(''));
  return { printed: () => ({ texts: filled, codes }), wraps: false, down: { field: value.field, starts } };
}

function sourceOf(item: DesignItem, setting: Setting): Source {
  const { result, kind, keys } = setting;
  const { spec, pieces, headed } = item;
  const value = valueOf(item);
  if (pieces.some((piece) => typeof piece !== 'string' && !isValue(piece) && piece.variable === '*OCCURRENCE'))
    return occurrenceSource(item, setting);
  if (!value || value.field.page) {
    const all = composed(item, result, keys);
    const isFigure = Boolean(value) || (headed && isNumeric(headed.field.format) && kind !== 'list');
    return { ...all, printed: () => all, wraps: !value, isFigure };
  }
  const column = printableOf(value, spec, result);
  if (column.offsets) return repeatingSource(item, column, column.offsets, result);
  const quick = !value.key && !value.isConstant && spec.align !== 'zeros' && !spec.dynamic;
  return {
    printed: () => printedOf(value, spec, result),
    content: quick ? (isPaged(kind) ? sparseContent : contentOf)(column, result) : undefined,
    wraps: column.vector.kind === 'text',
    isFigure: isNumeric(column.format),
  };
}

function contentFrom({ texts, codes }: Printed, wraps: boolean): Content {
  return codes ? listContent(texts, codes, wraps) : indexedBy(listContent(texts, new Int32Array(1), wraps), () => 0);
}

function withZeros(text: string, width: number): string {
  const sign = text.startsWith('-') ? '-' : '';
  return text && sign + text.slice(sign.length).padStart(width - sign.length, '0');
}

/** A text on one line. It is cut before a number, and never inside one. */
function cut(text: string, width: number): string {
  const [line, short] = [printableLines(text).join(' '), truncated(text, width)];
  const kept = short.replace(/…$/, '');
  const breaksNumber = short !== line && /^[.,]?\d/.test(line.slice(kept.length));
  return breaksNumber ? `${kept.replace(/-?\d[\d.,]*$/, '')}${width > 1 ? '…' : ''}` : short;
}

function lossOf(
  what: Loss['what'],
  { texts, codes = Int32Array.of(0) }: Printed,
  isLost: (text: string, code: number) => boolean,
): Loss | undefined {
  const lost = texts.map(isLost);
  const count = codes.reduce((sum, code) => sum + Number(lost[code]), 0);
  return count ? { what, count, first: texts[codes.find((code) => lost[code]) ?? 0].trim() } : undefined;
}

/** The texts at a width: padded with zeros, cut, or with stars for each number that is too wide. */
function fitted(
  printed: Printed,
  { spec }: DesignItem,
  { wraps, numberWidth = 0 }: Source,
  width: number,
): { texts: readonly string[]; loss?: Loss } {
  const stars = (text: string): string => (displayWidth(text) > width ? '*'.repeat(width) : text);
  if (wraps && spec.wrap === false)
    return {
      texts: printed.texts.map((text) => cut(text, width)),
      loss: lossOf('cut', printed, (text) => displayWidth(printableLines(text).join(' ').trimEnd()) > width),
    };
  // A mask's blanks give way before its digits do.
  const whole = (text: string): string => stars(displayWidth(text) > width ? text.trim() : text);
  const texts = printed.texts.map(
    wraps ? (text) => (numberWidth > width ? text.replace(/\S*\d\S*/g, stars) : text) : whole,
  );
  const loss = lossOf('stars', printed, (text, code) => texts[code].trim() !== text.trim());
  return { texts: spec.align === 'zeros' ? texts.map((text) => withZeros(text, width)) : texts, loss };
}

function zerosWidth(value: DesignValue | undefined): number {
  if (!value || value.field.page || value.function?.endsWith('CNT')) return 0;
  const { format, decimals = decimalsOf(format), length = format.type === 'F' ? 0 : digitsOf(format) } = value.field;
  return length + decimals + Math.sign(decimals);
}

export function printingOf(item: DesignItem, setting: Setting): Printing {
  const { spec, logo } = item;
  if (logo ?? spec.rule) {
    const width = logo ? logoLength(logo, linesOfItem(spec)) : 1;
    return {
      widths: [width, width, width],
      align: spec.align === 'zeros' ? 'left' : (spec.align ?? 'left'),
      unbroken: 0,
    };
  }
  const source = sourceOf(item, setting);
  const { wraps, pages = [], down } = source;
  const { dynamic } = spec;
  let known: Printed | undefined;
  const marked = (): Printed => (known ??= source.printed());
  const printed = (): Printed =>
    dynamic ? { ...marked(), texts: marked().texts.map((text) => withoutMarks(text, dynamic)) } : marked();
  const paged = (content: Content): Content =>
    pages.length ? withPageNumbers(content, pages, setting.folio) : content;
  const plain = source.content ?? contentFrom(printed(), wraps);
  const { width: full } = paged(plain);
  const value = valueOf(item);
  const listed = wraps && !source.isFigure && !value?.function ? value?.field.length : undefined;
  const unbroken = wraps ? (spec.wrap === false ? 0 : (source.numberWidth ?? 0)) : pages.length ? 0 : full;
  const natural = Math.max(1, unbroken, listed ?? full, spec.align === 'zeros' ? zerosWidth(value) : 0);
  const firm = wraps ? Math.max(unbroken, Math.min(natural, setting.kind === 'list' ? IN_LIST : ELSEWHERE)) : natural;
  return {
    widths: [natural, firm, Math.min(natural, wraps ? NARROWEST : 1)],
    align: spec.align === 'zeros' ? 'right' : (spec.align ?? (source.isFigure ? 'right' : 'left')),
    unbroken,
    codes: () => (down ? undefined : marked().codes),
    at(width, occurrences) {
      const isAsItIs = spec.align !== 'zeros' && unbroken <= width && !(wraps && spec.wrap === false);
      const { texts, loss } =
        isAsItIs || (pages.length && !wraps)
          ? { texts: undefined, loss: undefined }
          : fitted(printed(), item, source, width);
      const content = paged(texts ? contentFrom({ ...marked(), texts }, wraps) : plain);
      return {
        content: down ? occurrences.level(down.field, down.starts, content, spec.spacing) : content,
        runs: dynamic && dynamicRuns(marked(), texts ?? printed().texts, dynamic, width),
        loss,
      };
    },
  };
}
