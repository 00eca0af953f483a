// A letter's text is read once, before any value is known, so no value can ever be taken for markup.
import { type Mark, type Placeholder } from './placeholders.ts';

export interface Emphasis {
  readonly bold?: boolean;
  readonly italic?: boolean;
}

/** Typed text, or a placeholder by its place among the letter's. */
export type Inline = Emphasis & ({ readonly text: string } | { readonly value: number });

/** What lies between two line breaks. It may wrap. */
export type TextLine = readonly Inline[];

export type Alignment = 'left' | 'center' | 'right';

export interface Paragraph {
  readonly kind: 'paragraph';
  readonly lines: readonly TextLine[];
  readonly indent: number;
  /** From 1. */
  readonly heading?: number;
  /** Its blanks count. */
  readonly verbatim?: boolean;
  /** Set for a list's item. Items are numbered as they print, so one that is left out leaves no hole. */
  readonly item?: { readonly list: { readonly start?: number; readonly width: number } };
}

/** A table that is typed in the letter. Each cell has its lines. */
export interface TypedTable {
  readonly kind: 'table';
  readonly alignments: readonly Alignment[];
  readonly header?: readonly (readonly TextLine[])[];
  readonly rows: readonly (readonly (readonly TextLine[])[])[];
}

export type Block =
  | Paragraph
  | TypedTable
  | { readonly kind: 'gap'; readonly lines: number }
  | { readonly kind: 'rule'; readonly width?: number }
  | { readonly kind: 'records' }
  | { readonly kind: 'new-page' };

/** Stands for a placeholder or an escaped character while the markup is read. These characters are of private use. */
export const STAND_IN = /\ue000(\d+)\ue001/g;

/** Turns a text with stand-ins into inlines. */
export type InlineReader = (text: string, emphasis?: Emphasis) => Inline[];

/** Reads a text with stand-ins, which neither starts nor ends with an empty line. */
export type MarkupReader = (text: string, inlines: InlineReader, typedLength: (text: string) => number) => Block[];

/** Every line break and blank stays. */
export const readPlain: MarkupReader = (text, inlines) =>
  text.split(/(\n(?: *\n)+)/).map((part, i): Block => {
    const lines = part.split('\n');
    if (i % 2) return { kind: 'gap', lines: lines.length - 2 };
    return { kind: 'paragraph', lines: lines.map((line) => inlines(line)), indent: 0, verbatim: true };
  });

/** `placeholders` are all of the letter's, which its inlines count along. */
export function readTemplate(
  text: string,
  marks: readonly Mark[],
  placeholders: ReadonlyMap<Placeholder, number>,
  read: MarkupReader,
): Block[] {
  const standing: { inline: Inline; length: number }[] = [];
  const standIn = (inline: Inline, length = 1): string => `\ue000${standing.push({ inline, length }) - 1}\ue001`;
  const typed = (from: number, to?: number): string =>
    text
      .slice(from, to)
      .replace(/[\ue000\ue001]/g, (own) => standIn({ text: own }))
      .replace(/\r\n?/g, '\n')
      .replaceAll('\t', '    ');
  const inlines: InlineReader = (part, emphasis) =>
    part
      .split(STAND_IN)
      .flatMap((piece, i) =>
        i % 2 ? { ...emphasis, ...standing[Number(piece)].inline } : piece ? { ...emphasis, text: piece } : [],
      );
  const typedLength = (part: string): number =>
    part.split(STAND_IN).reduce((sum, piece, i) => sum + (i % 2 ? standing[Number(piece)] : piece).length, 0);

  const blocks: Block[] = [];
  const gap = (lines: number): unknown => lines > 0 && blocks.push({ kind: 'gap', lines });
  /** The lines between two commands. The first and the last of them are the commands' own. */
  const section = (source: string, isFirst: boolean): void => {
    const lines = source.split('\n').slice(isFirst ? 0 : 1);
    const [first, last] = [lines.findIndex((line) => line.trim()), lines.findLastIndex((line) => line.trim())];
    gap(first);
    if (first >= 0)
      for (const block of read(lines.slice(first, last + 1).join('\n'), inlines, typedLength)) blocks.push(block);
    gap(lines.length - last - 2);
  };
  let [source, at, isFirst] = ['', 0, true];
  for (const mark of marks) {
    const { from, to } = mark.span;
    source += typed(at, from);
    at = to;
    if (mark.kind === 'field') source += standIn({ value: placeholders.get(mark) ?? 0 }, to - from);
    if (mark.kind === 'escape') source += standIn({ text: text[to - 1] });
    if (mark.kind !== 'command') continue;
    section(source, isFirst);
    blocks.push({ kind: mark.command === 'TABLE' ? 'records' : 'new-page' });
    [source, isFirst] = ['', false];
  }
  section(source + typed(at), isFirst);
  return blocks;
}
