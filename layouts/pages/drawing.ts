import { type Box, boxesOf, roomFor, rowEdges } from './geometry.ts';
import { TEXTS } from './look.ts';
import { type Flow, type Page, type Span, type TextStyle, type Total, type Weight } from './page.ts';
import { type Paper } from './paper.ts';

/** A total of one group. */
export interface TotalPlace extends Total {
  readonly group: number;
}

export interface DrawnText extends Omit<Box, 'style'> {
  readonly text: string;
  readonly style: TextStyle;
  readonly align: Flow['align'];
  readonly size: number;
  readonly bold: boolean;
  /** A wider text must be condensed to this. */
  readonly room: number;
  readonly total?: TotalPlace;
  /** Running text, in the stretches of one weight that make it up. */
  readonly runs?: readonly { readonly text: string; readonly weight: Weight }[];
}

/** A page as plain data in points, for a screen to set. */
export interface Drawing {
  readonly boxes: readonly Box[];
  readonly texts: readonly DrawnText[];
}

const decoder = new TextDecoder();

function textOf({ text }: Page, spans: readonly Span[]): string {
  return decoder.decode(text.bytes.subarray(spans[0].from, spans[spans.length - 1].to));
}

/** The spans of each text: a single one, or those of a line of running text. */
function textsOf(page: Page): Span[][] {
  const texts: Span[][] = [];
  for (let first = 0, end; first < page.count; first = end) {
    end = page.endOfText(first);
    if (page.spans[first].length) texts.push(page.spans.slice(first, end));
  }
  return texts;
}

export function drawingOf(page: Page, paper: Paper): Drawing {
  const { margin, columnWidth, fontSize } = paper;
  const edges = rowEdges(page, paper);
  const texts = textsOf(page).map((spans): DrawnText => {
    const [{ row, total, index, flow }] = spans;
    const place = flow ?? spans[0];
    const style = spans[0].style as TextStyle;
    return {
      x: margin + place.column * columnWidth,
      y: edges[row],
      width: place.width * columnWidth,
      height: edges[row + 1] - edges[row],
      text: textOf(page, spans),
      style,
      align: place.align,
      size: TEXTS[style].size * fontSize,
      bold: TEXTS[style].weight === 'bold',
      room: roomFor(place, paper),
      total: total && { ...total, group: index },
      runs: flow && spans.map((span) => ({ text: textOf(page, [span]), weight: span.weight })),
    };
  });
  return { boxes: boxesOf(page, paper, edges), texts };
}

/** Whether one of a page's texts has another in it, in any case. */
export function pageHolds(page: Page, text: string): boolean {
  const sought = text.toLowerCase();
  // All the spans run together are quick to search, and rule out nearly every page.
  if (!decoder.decode(page.text.bytes.subarray(0, page.text.length)).toLowerCase().includes(sought)) return false;
  return textsOf(page).some((spans) => textOf(page, spans).toLowerCase().includes(sought));
}
