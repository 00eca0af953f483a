import { type Dictionary, type TextVector, usedCodes } from '../../core/index.ts';
import { type Batch, type BatchCell, type Canvas, type Place, startIn } from './batch.ts';
import { ByteWriter, putBytes, viewOf } from './byte-writer.ts';
import { type Content } from './cell.ts';
import { packedWidth, surveyOf } from './packed-text.ts';
import { type Direct } from './placed-cell.ts';
import { displayWidth, widestLine, wrapped } from './wrap.ts';

/** Texts of ASCII that fit their place, printed from where the dictionary has them. */
class PlainTextCell implements BatchCell {
  readonly mostLines: number;
  readonly widest: number;
  readonly surplus = 0;
  private readonly codes: Int32Array;
  private readonly source: DataView;
  private readonly offsets: Int32Array;

  constructor(codes: Int32Array, { packed: { bytes, offsets } }: Dictionary, widest: number) {
    this.mostLines = Math.sign(widest);
    this.widest = widest;
    this.codes = codes;
    this.source = viewOf(bytes);
    this.offsets = offsets;
  }

  lines(index: number): number {
    const code = this.codes[index];
    return this.offsets[code + 1] > this.offsets[code] ? 1 : 0;
  }

  write(index: number, line: number, out: ByteWriter): number {
    const code = this.codes[index];
    const length = this.offsets[code + 1] - this.offsets[code];
    if (line || !length) return 0;
    out.reserve(length);
    putBytes(out.view, out.length, this.source, this.offsets[code], length);
    out.length += length;
    return length;
  }

  fill({ text: { view }, starts }: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { codes, source, offsets } = this;
    for (let i = 0; i < count; i++) {
      const code = codes[indexes[i]];
      const length = offsets[code + 1] - offsets[code];
      putBytes(view, starts[rows[i]] + startIn(place, length), source, offsets[code], length);
    }
  }
}

/** Each distinct text is wrapped and encoded once; printing a record copies bytes. */
class TextCell implements BatchCell {
  mostLines = 0;
  widest = 0;
  surplus = 0;
  private readonly codes: Int32Array;
  private readonly pool = new ByteWriter(64);
  /** Each code's first line; the next code's says where its lines end. */
  private readonly firstLines: Int32Array;
  private readonly offsets = [0];
  private readonly widths: number[] = [];

  constructor({ values, dictionary }: TextVector, used: Uint8Array, width: number, characters: Set<string>) {
    const { bytes, offsets } = dictionary.packed;
    const met = new Set<number>();
    this.codes = values;
    this.firstLines = new Int32Array(dictionary.size + 1);
    for (let code = 1; code < dictionary.size; code++) {
      const from = offsets[code];
      const to = offsets[code + 1];
      const own = used[code] ? packedWidth(bytes, from, to) : 0;
      if (own > 0 && own <= width) {
        if (own < to - from) packedWidth(bytes, from, to, met);
        this.pool.copy(bytes, from, to);
        this.endLine(own);
      } else if (own && /[^ \t\r\n]/.test(dictionary.text(code))) {
        for (const line of wrapped(dictionary.text(code), width)) {
          this.pool.text(line);
          this.endLine(displayWidth(line));
          for (const character of line.match(/[^ -~]/gu) ?? []) met.add(character.codePointAt(0) ?? 0);
        }
      }
      this.firstLines[code + 1] = this.widths.length;
      this.mostLines = Math.max(this.mostLines, this.widths.length - this.firstLines[code]);
    }
    for (const code of met) characters.add(String.fromCodePoint(code));
  }

  private endLine(width: number): void {
    this.widest = Math.max(this.widest, width);
    this.surplus = Math.max(this.surplus, this.pool.length - this.offsets[this.widths.length] - width);
    this.offsets.push(this.pool.length);
    this.widths.push(width);
  }

  lines(index: number): number {
    const code = this.codes[index];
    return this.firstLines[code + 1] - this.firstLines[code];
  }

  write(index: number, line: number, out: ByteWriter): number {
    const code = this.codes[index];
    const at = this.firstLines[code] + line;
    if (at >= this.firstLines[code + 1]) return 0;
    out.append(this.pool, this.offsets[at], this.offsets[at + 1]);
    return this.widths[at];
  }

  fill({ text: { view }, starts }: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { codes, firstLines, offsets, widths, pool } = this;
    for (let i = 0; i < count; i++) {
      const code = codes[indexes[i]];
      const at = firstLines[code];
      // A line of no width does not print.
      if (at === firstLines[code + 1] || !widths[at]) continue;
      const length = offsets[at + 1] - offsets[at];
      putBytes(view, starts[rows[i]] + startIn(place, widths[at]), pool.view, offsets[at], length);
      starts[rows[i]] += length - widths[at];
    }
  }
}

/** The longest of some texts of ASCII. The search ends at one as long as the dictionary's longest, which is mostly soon. */
function longestUsed(codes: Int32Array, offsets: Int32Array, most: number): number {
  let longest = 0;
  for (let i = 0; i < codes.length && longest < most; i++)
    longest = Math.max(longest, offsets[codes[i] + 1] - offsets[codes[i]]);
  return longest;
}

function widestUsed({ dictionary }: TextVector, used: Uint8Array): number {
  const { bytes, offsets } = dictionary.packed;
  let width = 0;
  for (let code = 1; code < dictionary.size; code++) {
    if (!used[code] || offsets[code + 1] - offsets[code] <= width) continue;
    const own = packedWidth(bytes, offsets[code], offsets[code + 1]);
    width = Math.max(width, own < 0 ? widestLine(dictionary.text(code)) : own);
  }
  return width;
}

/** Undefined unless all the texts are printable ASCII. */
export function directTexts(dictionary: Dictionary): Direct<Int32Array> | undefined {
  const { isPlain, longest } = surveyOf(dictionary);
  if (!isPlain) return undefined;
  return {
    bound: longest,
    window: (length) => new Int32Array(length),
    widest: (codes) => longestUsed(codes, dictionary.packed.offsets, longest),
    cell: (codes, widest) => new PlainTextCell(codes, dictionary, widest),
  };
}

export function textContent(vector: TextVector, wraps = true): Content {
  const direct = directTexts(vector.dictionary);
  let known: Uint8Array | undefined;
  const used = (): Uint8Array => (known ??= usedCodes(vector));
  const width = direct ? direct.widest(vector.values) : widestUsed(vector, used());
  const fit: Content['fit'] = (room, characters) =>
    direct && width <= room ? direct.cell(vector.values, width) : new TextCell(vector, used(), room, characters);
  return { width, wraps, fit };
}
