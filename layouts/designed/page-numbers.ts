// A page's number is only known when it is drawn, so a text is wrapped with a mark in its place.
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Content } from '../cells/cell.ts';
import { displayWidth } from '../cells/wrap.ts';
import { type Folio } from '../pages/layout.ts';

export interface PageNumber {
  readonly of: 'number' | 'count';
  readonly print: (number: number) => string;
}

/** Unicode keeps these for use inside a program. */
export const PAGE_MARKS = Array.from({ length: 32 }, (_, i) => String.fromCharCode(0xfdd0 + i));
const ANY_MARK = /[\ufdd0-\ufdef]/g;

export function withPageNumbers(content: Content, pages: readonly PageNumber[], folio: Folio): Content {
  const extra = (digits: number): number =>
    pages.reduce((sum, { print }) => sum + displayWidth(print(10 ** digits - 1)) - 1, 0);
  const [scratch, decoder] = [new ByteWriter(256), new TextDecoder('utf-8', { ignoreBOM: true })];
  const filled = (mark: string): string => {
    const page = pages.at(PAGE_MARKS.indexOf(mark));
    return page ? page.print(folio[page.of]) : mark;
  };
  return {
    width: content.width + extra(folio.digits),
    wraps: content.wraps,
    fit(width, characters) {
      // The digits that are kept for a number are a generous guess, which is no reason to wrap.
      const room = Math.max(width - extra(folio.digits), Math.min(content.width, width - extra(2)), 1);
      const own = new Set<string>();
      const cell = content.fit(room, own);
      const printing = [...own, ...pages.map(({ print }) => print(1))].join('').replace(ANY_MARK, '');
      for (const character of printing.match(/[^ -~]/gu) ?? []) characters.add(character);
      return {
        mostLines: cell.mostLines,
        lines: (index) => cell.lines(index),
        write(index, line, out) {
          cell.write(index, line, scratch);
          const text = decoder.decode(scratch.take()).replace(ANY_MARK, filled);
          out.text(text);
          return displayWidth(text);
        },
      };
    },
  };
}
