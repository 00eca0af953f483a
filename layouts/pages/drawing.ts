import { type Box, boxesOf, roomFor, rowEdges } from './geometry.ts';
import { TEXTS } from './look.ts';
import { type Align, type Page, type Span, type TextStyle, type Total } from './page.ts';
import { type Paper } from './paper.ts';

/** A total of one group. */
export interface TotalPlace extends Total {
  readonly group: number;
}

export interface DrawnText extends Omit<Box, 'style'> {
  readonly text: string;
  readonly style: TextStyle;
  readonly align: Align;
  readonly size: number;
  readonly bold: boolean;
  /** A wider text must be condensed to this. */
  readonly room: number;
  readonly total?: TotalPlace;
}

/** A page as plain data in points, for a screen to set. */
export interface Drawing {
  readonly boxes: readonly Box[];
  readonly texts: readonly DrawnText[];
}

const decoder = new TextDecoder();

function textOf({ text }: Page, { from, to }: Span): string {
  return decoder.decode(text.bytes.subarray(from, to));
}

export function drawingOf(page: Page, paper: Paper): Drawing {
  const { margin, columnWidth, fontSize } = paper;
  const edges = rowEdges(page, paper);
  const texts = page.spans
    .slice(0, page.count)
    .filter(({ length }) => length)
    .map((span): DrawnText => {
      const { row, column, width, align, total, index } = span;
      const style = span.style as TextStyle;
      return {
        ...{
          x: margin + column * columnWidth,
          y: edges[row],
          width: width * columnWidth,
          height: edges[row + 1] - edges[row],
        },
        ...{
          text: textOf(page, span),
          style,
          align,
          size: TEXTS[style].size * fontSize,
          bold: TEXTS[style].weight === 'bold',
        },
        room: roomFor(span, paper),
        total: total && { ...total, group: index },
      };
    });
  return { boxes: boxesOf(page, paper, edges), texts };
}

/** Whether one of a page's spans has a text, in any case. */
export function pageHolds(page: Page, text: string): boolean {
  const sought = text.toLowerCase();
  // All the spans run together are quick to search, and rule out nearly every page.
  if (!decoder.decode(page.text.bytes.subarray(0, page.text.length)).toLowerCase().includes(sought)) return false;
  return page.spans.slice(0, page.count).some((span) => textOf(page, span).toLowerCase().includes(sought));
}
