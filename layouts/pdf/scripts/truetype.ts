// Writes outlines as the least TrueType font that a PDF can embed.
import { ByteWriter } from '../../cells/byte-writer.ts';
import { sfnt } from '../sfnt.ts';

export const UNITS = 1000;
export const [ASCENT, DESCENT] = [1000, -300];

/** A point of a quadratic outline. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly isOnCurve: boolean;
}

export type Contour = readonly Point[];
type Bounds = [left: number, bottom: number, right: number, top: number];

/** Flags of a point. */
const [ON_CURVE, OVERLAPS] = [1, 64];

function write(out: ByteWriter, words: readonly number[]): ByteWriter {
  for (const word of words) {
    out.byte(word >> 8);
    out.byte(word);
  }
  return out;
}

function table(...words: number[]): Uint8Array {
  return write(new ByteWriter(64), words).take();
}

function writeGlyph(out: ByteWriter, contours: readonly Contour[]): Bounds {
  const points = contours.flat();
  if (!points.length) return [0, 0, 0, 0];
  const [xs, ys] = [points.map(({ x }) => Math.round(x)), points.map(({ y }) => Math.round(y))];
  const bounds: Bounds = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  let end = -1;
  write(out, [contours.length, ...bounds, ...contours.map(({ length }) => (end += length)), 0]);
  points.forEach(({ isOnCurve }, i) => out.byte((isOnCurve ? ON_CURVE : 0) | (i ? 0 : OVERLAPS)));
  for (const values of [xs, ys])
    write(
      out,
      values.map((value, i) => value - (values[i - 1] ?? 0)),
    );
  out.repeat(0, -out.length & 3);
  return bounds;
}

export function trueType(
  advances: readonly number[],
  outline: (glyph: number) => readonly Contour[],
): { file: Uint8Array; bounds: Bounds } {
  const [glyf, loca, hmtx] = [new ByteWriter(), write(new ByteWriter(), [0, 0]), new ByteWriter()];
  let bounds: Bounds = [0, 0, 0, 0];
  let [mostPoints, mostContours, widest] = [0, 0, 0];
  advances.forEach((advance, glyph) => {
    const contours = outline(glyph);
    const own = writeGlyph(glyf, contours);
    write(loca, [glyf.length >>> 16, glyf.length]);
    write(hmtx, [advance, own[0]]);
    bounds = bounds.map((side, i) => (i < 2 ? Math.min : Math.max)(side, own[i])) as Bounds;
    mostPoints = Math.max(mostPoints, contours.flat().length);
    mostContours = Math.max(mostContours, contours.length);
    widest = Math.max(widest, advance);
  });
  const zeros = (count: number): number[] => Array<number>(count).fill(0);
  const file = sfnt([
    ['glyf', glyf.take()],
    ['head', table(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, UNITS, ...zeros(8), ...bounds, 0, 6, 2, 1, 0)],
    ['hhea', table(1, 0, ASCENT, DESCENT, 0, widest, bounds[0], 0, bounds[2], 1, ...zeros(7), advances.length)],
    ['hmtx', hmtx.take()],
    ['loca', loca.take()],
    ['maxp', table(1, 0, advances.length, mostPoints, mostContours, 0, 0, 1, ...zeros(8))],
    ['post', table(3, ...zeros(15))],
  ]);
  return { file, bounds };
}
