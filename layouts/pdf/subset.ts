// Cuts a look's own font down by copying bytes. fontkit decodes each outline and table and encodes it again, which
// takes longer than all the rest of a short PDF.
import { ByteWriter } from '../cells/byte-writer.ts';
import { sfnt, tablesOf, viewOf } from './sfnt.ts';

/** Where some fields lie in their tables. */
const [LONG_OFFSETS, METRICS_COUNT, GLYPH_COUNT, FIRST_COMPONENT] = [50, 34, 4, 10];
/** Flags of a composite glyph's component. */
const [WORD_OFFSETS, ONE_SCALE, MORE, TWO_SCALES, MATRIX] = [0x01, 0x08, 0x20, 0x40, 0x80];
const HINTING = ['cvt ', 'fpgm', 'prep'];

/** Gives the components of a composite glyph their new numbers. */
function renumber(outline: DataView, numberOf: (glyph: number) => number): void {
  for (let at = FIRST_COMPONENT, flags = MORE; flags & MORE;) {
    flags = outline.getUint16(at);
    outline.setUint16(at + 2, numberOf(outline.getUint16(at + 2)));
    at += (flags & WORD_OFFSETS ? 8 : 6) + (flags & ONE_SCALE ? 2 : flags & TWO_SCALES ? 4 : flags & MATRIX ? 8 : 0);
  }
}

function withWord(table: Uint8Array, at: number, word: number): Uint8Array {
  const copy = new Uint8Array(table);
  viewOf(copy).setUint16(at, word);
  return copy;
}

/** A TrueType font of these glyphs in this order, and after them the parts that they are made of. */
export function subsetOf(file: Uint8Array, wanted: readonly number[]): Uint8Array {
  const tables = tablesOf(file);
  const [glyf, head, hhea, hmtx, loca, maxp] = ['glyf', 'head', 'hhea', 'hmtx', 'loca', 'maxp'].map((tag) => {
    const table = tables.get(tag);
    if (!table) throw new Error(`A look's font has no ${tag} table.`);
    return table;
  });
  const [offsets, isLong] = [viewOf(loca), viewOf(head).getUint16(LONG_OFFSETS) === 1];
  const startOf = (glyph: number): number => (isLong ? offsets.getUint32(4 * glyph) : 2 * offsets.getUint16(2 * glyph));
  const glyphs = [...wanted];
  const numberOf = (glyph: number): number => (glyphs.includes(glyph) ? glyphs.indexOf(glyph) : glyphs.push(glyph) - 1);
  const [outlines, ends] = [new ByteWriter(1 << 14), [0]];
  for (const glyph of glyphs) {
    const [outline, start] = [glyf.subarray(startOf(glyph), startOf(glyph + 1)), outlines.length];
    outlines.reserve(outline.length).set(outline, start);
    outlines.length += outline.length;
    // A composite glyph has a negative number of contours.
    if (outline[0] & 0x80) renumber(new DataView(outlines.bytes.buffer, start), numberOf);
    outlines.repeat(0, outlines.length & 1);
    ends.push(outlines.length);
  }
  const [places, metrics] = [new Uint8Array(4 * ends.length), new Uint8Array(4 * glyphs.length)];
  const [placing, measuring, measures] = [viewOf(places), viewOf(metrics), viewOf(hmtx)];
  ends.forEach((end, i) => placing.setUint32(4 * i, end));
  // The glyphs after the last full entry have its advance, and only a bearing each.
  const full = viewOf(hhea).getUint16(METRICS_COUNT);
  glyphs.forEach((glyph, i) => {
    measuring.setUint16(4 * i, measures.getUint16(4 * Math.min(glyph, full - 1)));
    measuring.setUint16(4 * i + 2, measures.getUint16(glyph < full ? 4 * glyph + 2 : 2 * (full + glyph)));
  });
  const kept: [string, Uint8Array][] = [
    ...[...tables].filter(([tag]) => HINTING.includes(tag)),
    ['glyf', outlines.bytes.subarray(0, outlines.length)],
    ['head', withWord(head, LONG_OFFSETS, 1)],
    ['hhea', withWord(hhea, METRICS_COUNT, glyphs.length)],
    ['hmtx', metrics],
    ['loca', places],
    ['maxp', withWord(maxp, GLYPH_COUNT, glyphs.length)],
  ];
  return sfnt(kept.sort(([a], [b]) => (a < b ? -1 : 1)));
}
