import { ByteWriter } from '../cells/byte-writer.ts';
import { type Box } from '../looks/painter.ts';
import { type GlyphRun } from './typeface.ts';

/** How far a Bézier curve's control point lies along a quarter of a circle's tangent. */
const ARC = 0.5523;
const [RETURN, BLANK, OPEN, CLOSE, MINUS, POINT, ZERO, BACKSLASH] = [13, 32, 40, 41, 45, 46, 48, 92];
const LONGEST_NUMBER = 16;
const encoder = new TextEncoder();
const [SHOW, MOVE] = [encoder.encode(')Tj\n'), encoder.encode('Td')];

/** For each byte, what stands for it in a string after a backslash, or 0 if it stands for itself. */
const ESCAPED = new Uint8Array(256);
for (const byte of [OPEN, CLOSE, BACKSLASH]) ESCAPED[byte] = byte;
ESCAPED[RETURN] = 'r'.charCodeAt(0);

function inHundredths(points: number): number {
  return Math.round(100 * points) | 0;
}

/** A page's operators, with y running down from the top. */
export class Content extends ByteWriter {
  private readonly colours = new Map<string, string>();

  /** Writes a whole number of hundredths, without the zeros that end a fraction. */
  protected hundredths(value: number): void {
    const bytes = this.reserve(LONGEST_NUMBER);
    let at = this.length;
    if (value < 0) bytes[at++] = MINUS;
    const size = value < 0 ? -value : value;
    let whole = (size / 100) | 0;
    const fraction = size - 100 * whole;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) at++;
    let digit = at++;
    do bytes[digit--] = ZERO + (whole % 10);
    while ((whole = (whole / 10) | 0));
    bytes[at] = POINT;
    bytes[at + 1] = ZERO + ((fraction / 10) | 0);
    bytes[at + 2] = ZERO + (fraction % 10);
    at += fraction % 10 ? 3 : fraction ? 2 : 0;
    bytes[at] = BLANK;
    this.length = at + 1;
  }

  point(x: number, y: number): void {
    this.hundredths(inHundredths(x));
    this.hundredths(inHundredths(y));
  }

  /** Writes a run as a string of glyph numbers, with the operator that shows it. */
  show({ ids, length }: GlyphRun): void {
    const bytes = this.reserve(4 * length + 5);
    let at = this.length;
    bytes[at++] = OPEN;
    for (let i = 0; i < length; i++) {
      const high = ids[i] >> 8;
      const low = ids[i] & 0xff;
      if (ESCAPED[high] !== 0) bytes[at++] = BACKSLASH;
      bytes[at++] = ESCAPED[high] || high;
      if (ESCAPED[low] !== 0) bytes[at++] = BACKSLASH;
      bytes[at++] = ESCAPED[low] || low;
    }
    for (let i = 0; i < SHOW.length; i++) bytes[at++] = SHOW[i];
    this.length = at;
  }

  /** The operands for `#rrggbb`. */
  colour(colour: string): string {
    let operands = this.colours.get(colour);
    if (operands) return operands;
    operands = [1, 3, 5].map((at) => Number((parseInt(colour.slice(at, at + 2), 16) / 255).toFixed(3))).join(' ');
    this.colours.set(colour, operands);
    return operands;
  }

  box({ x, y, width, height, colour, round }: Box): void {
    this.text(this.colour(colour));
    this.text(' rg ');
    if (round) return this.ellipse(x + width / 2, y + height / 2, width / 2, height / 2);
    this.point(x, y);
    this.point(width, height);
    this.text('re f\n');
  }

  private ellipse(x: number, y: number, across: number, down: number): void {
    this.point(x + across, y);
    this.text('m ');
    for (let quarter = 0, [u, v] = [1, 0]; quarter < 4; quarter++, [u, v] = [-v, u]) {
      this.point(x + across * (u - ARC * v), y + down * (v + ARC * u));
      this.point(x + across * (ARC * u - v), y + down * (ARC * v + u));
      this.point(x - across * v, y + down * u);
      this.text('c ');
    }
    this.text('f\n');
  }
}

/** The operators of a page's text object. A text is placed by its step from the last, which is short and repeats from row to row. */
export class TextContent extends Content {
  /** In hundredths, as they were written, so that rounding does not add up. */
  private x = 0;
  private y = 0;
  /** Whether the last text was at its natural size. A step is in that text's scale. */
  private canStep = false;

  clear(): void {
    this.length = 0;
    this.canStep = false;
  }

  /** Starts a text, scaled `across` and `up`. */
  place(left: number, baseline: number, across: number, up: number): void {
    const x = inHundredths(left);
    const y = inHundredths(baseline);
    const isNatural = across === 1 && up === 1;
    if (isNatural && this.canStep) {
      this.hundredths(x - this.x);
      this.hundredths(this.y - y);
      this.copy(MOVE, 0, MOVE.length);
    } else {
      this.text(isNatural ? '1 0 0 -1 ' : `${across.toFixed(3)} 0 0 -${up.toFixed(3)} `);
      this.point(left, baseline);
      this.text('Tm');
    }
    this.x = x;
    this.y = y;
    this.canStep = isNatural;
  }
}
