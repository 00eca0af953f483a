// A letter's text is read once, before any value is known, so no value can ever be taken for markup.
import { type Mark, type Placeholder } from './placeholders.ts';

export interface Emphasis {
  readonly bold?: boolean;
  readonly italic?: boolean;
}

/** Typed text, or a placeholder by its place among the letter's. */
export type Inline = Emphasis & (TypedText | { readonly value: number });

interface TypedText {
  readonly text: string;
  /** It is the blank that joins two typed lines at the end of a sentence. An optional placeholder's reach ends here. */
  readonly parts?: boolean;
}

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
  | { readonly kind: 'rule'; readonly width?: number; readonly heavy?: boolean }
  | { readonly kind: 'records' }
  | { readonly kind: 'new-page' };

/** Stands for a placeholder or an escaped character while the markup is read. These characters are of private use. */
export const STAND_IN = /\ue000(\d+)\ue001/g;

/** Turns a text with stand-ins into inlines. */
export type InlineReader = (text: string, emphasis?: Emphasis) => Inline[];

/** Reads a text with stand-ins, which neither starts nor ends with an empty line. */
export type MarkupReader = (text: string, inlines: InlineReader, typedLength: (text: string) => number) => Block[];

/** Every line break and blank stays. A line of hyphens or equals signs is as long on paper as in text. */
export const readPlain: MarkupReader = (text, inlines) => {
  const blocks: Block[] = [];
  let lines: TextLine[] | undefined;
  for (const line of text.split('\n')) {
    const [last, isRule] = [blocks.at(-1), /^(-{5,}|={5,}) *$/.test(line)];
    if (line.trim() && !isRule) {
      if (!lines) blocks.push({ kind: 'paragraph', lines: (lines = []), indent: 0, verbatim: true });
      lines.push(inlines(line));
      continue;
    }
    lines = undefined;
    if (isRule) blocks.push({ kind: 'rule', width: line.trim().length, heavy: line.startsWith('=') });
    else if (last?.kind === 'gap') blocks[blocks.length - 1] = { kind: 'gap', lines: last.lines + 1 };
    else blocks.push({ kind: 'gap', lines: 1 });
  }
  return blocks;
};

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
