import { type Attributes, type BreakLevel } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Picture } from './picture.ts';

export type Align = 'left' | 'right' | 'center';
export type Weight = 'regular' | 'bold' | 'italic' | 'boldItalic';
export type TextStyle =
  'prose' | 'section' | 'subsection' | 'plain' | 'title' | 'note' | 'heading' | 'key' | 'aside' | 'subtotal' | 'total';
export type RuleStyle = 'rule' | 'heavy-rule';
/** A ground behind a whole row. Plain text has no way to show one. */
export type ShadeStyle = 'heading-shade' | 'subtotal-shade' | 'total-shade' | 'stripe';
/** `alternative` stands for a picture, in plain text alone. */
export type Style = TextStyle | RuleStyle | ShadeStyle | 'alternative';

/** The character that plain text draws a rule with; 0 for any other style. */
export function ruleByte(style: Style): number {
  return style === 'rule' ? 45 : style === 'heavy-rule' ? 61 : 0;
}

export interface PlacedPicture extends Pick<Span, 'row' | 'column' | 'width' | 'align'> {
  readonly picture: Picture;
}

/** Rows that belong together, for tags and markup. `furniture` repeats from page to page, and `text` is no part of a table. */
export interface Band {
  readonly kind: 'furniture' | 'title' | 'text' | 'headings' | 'record' | 'group' | 'total';
  readonly row: number;
  readonly rows: number;
}

/** Where a group starts. `depth` counts from 0 for the outermost. */
export interface Bookmark {
  readonly depth: number;
  readonly label: string;
  readonly row: number;
}

/** A system function of a level, by its place among that level's functions. */
export interface Total {
  readonly level: BreakLevel['level'];
  readonly position: number;
}

/** Where a line of running text lies. On paper its spans follow one another, whatever their columns. */
export interface Flow {
  readonly column: number;
  readonly width: number;
  readonly align: Align;
}

/** A stretch of one row of the character grid. */
export class Span {
  row = 0;
  column = 0;
  width = 0;
  align: Align = 'left';
  style: Style = 'plain';
  /** Where its UTF-8 is in the page's `text`. Rules and shades have none. */
  from = 0;
  to = 0;
  /** The places of the grid that its text takes; at most `width`. */
  length = 0;
  /** The record or group that it prints for and, for a total, which one it is. */
  index = 0;
  total: Total | undefined = undefined;
  /** Set in running text: the line that it is part of, and its own weight. */
  flow: Flow | undefined = undefined;
  weight: Weight = 'regular';
  attributes: Attributes | undefined = undefined;
}

/** One page, as spans in reading order. It is filled again for each page, so a long report makes no garbage. */
export class Page {
  /** From 1. */
  number = 0;
  rows = 0;
  /** Where the page's footer starts, after an empty row; 0 if it has none. */
  footRow = 0;
  /** How many of `spans` are in use. */
  count = 0;
  readonly spans: Span[] = [];
  /** Each row's height on paper, in rows, for a page that sets its own. A rule in a row of no height is for plain text alone. */
  heights: Float64Array | undefined = undefined;
  readonly text = new ByteWriter(16_384);
  readonly pictures: PlacedPicture[] = [];
  /** These two are filled only if the page was drawn with its structure. */
  readonly bands: Band[] = [];
  readonly bookmarks: Bookmark[] = [];

  clear(number: number): void {
    this.number = number;
    this.rows = this.footRow = this.count = this.text.length = 0;
    this.pictures.length = this.bands.length = this.bookmarks.length = 0;
  }

  /** Adds a span whose text is what has been written since `from`. */
  add(
    row: number,
    { column, width, align, style, total }: Pick<Span, 'column' | 'width' | 'align' | 'style' | 'total'>,
    index: number,
    from: number,
    length: number,
  ): Span {
    if (this.count === this.spans.length) this.spans.push(new Span());
    const span = this.spans[this.count++];
    span.row = row;
    span.column = column;
    span.width = width;
    span.align = align;
    span.style = style;
    span.from = from;
    span.to = this.text.length;
    span.length = length;
    span.index = index;
    span.total = total;
    span.flow = span.attributes = undefined;
    return span;
  }

  /** The position after the spans that are set as one text with the span at `first`. */
  endOfText(first: number): number {
    const { flow } = this.spans[first];
    let end = first + 1;
    while (flow && end < this.count && this.spans[end].flow === flow) end++;
    return end;
  }
}
