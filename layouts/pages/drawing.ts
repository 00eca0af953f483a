import { dataUrl } from '../../core/index.ts';
import { marksMarkup } from '../html/svg.ts';
import { type Family, type Look, lookNamed } from '../looks/look.ts';
import { type Box, Painter, type PictureFrame } from '../looks/painter.ts';
import { type InkedRun, inkedTexts, keepsSignBlank, SIGN_INSET, textOf } from '../looks/texts.ts';
import { type Align, type Page, type TextStyle, type Total } from './page.ts';
import { type Paper } from './paper.ts';

type Rectangle = Pick<Box, 'x' | 'y' | 'width' | 'height'>;

/** A total of one group. */
export interface TotalPlace extends Total {
  readonly group: number;
}

export interface DrawnText extends Rectangle {
  readonly text: string;
  readonly style: TextStyle;
  readonly align: Align;
  /** A wider text must be condensed to this. */
  readonly room: number;
  readonly total?: TotalPlace;
  /** The stretches of one ink that make it up. */
  readonly runs: readonly InkedRun[];
}

/** An image has a `data:` URL, and a vector picture the content of an `svg` element, with all its texts escaped. */
export type DrawnPicture = Rectangle & { readonly description: string } & (
    { readonly url: string } | { readonly svg: string }
  );

/** A page as plain data in points, for a screen to set. Its colours are those of CSS, for a light and a dark theme. */
export interface Drawing {
  readonly family: Family;
  /** Something is drawn in the margins, so that a screen should not leave them off. */
  readonly fillsSheet: boolean;
  readonly boxes: readonly Box[];
  readonly pictures: readonly DrawnPicture[];
  readonly texts: readonly DrawnText[];
}

const decoder = new TextDecoder();
const urls = new WeakMap<Uint8Array, string>();

/** On a dark sheet a colour keeps its hue, and its lightness is turned over. Pale ones take on the sheet's blue. */
function themed(colour: string, least = '0'): string {
  return `light-dark(${colour}, oklab(from ${colour} max(1.2 - 0.935 * l, ${least}) calc(a - 0.004 * l) calc(b - 0.014 * l)))`;
}

/** A chart's bright colours stay bright, or its orange would turn brown. */
function vivid(colour: string): string {
  return themed(colour, 'min(l, 6 * hypot(a, b))');
}

function drawnPicture({ picture, ...frame }: PictureFrame, fontSize: number): DrawnPicture {
  const { description } = picture;
  if (picture.kind === 'vector')
    return { ...frame, description, svg: marksMarkup(picture.marks(frame.width, frame.height, fontSize), vivid) };
  const url = urls.get(picture.bytes) ?? dataUrl(picture.type, picture.bytes);
  urls.set(picture.bytes, url);
  return { ...frame, description, url };
}

export function drawingOf(page: Page, paper: Paper, look: Look = lookNamed()): Drawing {
  const { margin, columnWidth, fontSize } = paper;
  const painter = new Painter({ paper, look });
  const edges = painter.edges(page);
  const texts = inkedTexts(page, painter).map((inked): DrawnText => {
    const { span, place, runs } = inked;
    const { row, total, index } = span;
    return {
      x: margin + place.column * columnWidth,
      y: edges[row],
      width: place.width * columnWidth - (keepsSignBlank(inked) ? SIGN_INSET * runs[0].ink.size : 0),
      height: edges[row + 1] - edges[row],
      text: textOf(inked),
      style: span.style as TextStyle,
      align: place.align,
      room: painter.room(place),
      total: total && { ...total, group: index },
      runs: runs.map(({ text, ink }) => ({
        text,
        ink: { ...ink, colour: themed(ink.colour), ground: ink.ground && themed(ink.ground) },
      })),
    };
  });
  return {
    family: look.family,
    fillsSheet: painter.paper.some(({ round }) => round),
    boxes: [...painter.paper, ...painter.boxes(page, edges)].map((box) => ({ ...box, colour: themed(box.colour) })),
    pictures: painter.pictures(page, edges).map((frame) => drawnPicture(frame, fontSize)),
    texts,
  };
}

/** Whether one of a page's texts has another in it, in any case. */
export function pageHolds(page: Page, text: string): boolean {
  const { spans, count } = page;
  const holds = (from: number, to: number): boolean =>
    decoder.decode(page.text.bytes.subarray(from, to)).toLowerCase().includes(text.toLowerCase());
  // All the spans run together are quick to search, and rule out nearly every page.
  if (!holds(0, page.text.length)) return false;
  for (let first = 0, end; first < count; first = end) {
    end = page.endOfText(first);
    if (!spans[first].attributes?.hidden && holds(spans[first].from, spans[end - 1].to)) return true;
  }
  return false;
}
