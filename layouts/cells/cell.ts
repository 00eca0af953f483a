import {
  Dictionary,
  type DoubleVector,
  escapedText,
  extremes,
  type ItemSpec,
  type ResultField,
  type TextVector,
  usedCodes,
} from '../../core/index.ts';
import { ByteWriter } from './byte-writer.ts';
import { displayWidth, widestLine, wrapped } from './wrap.ts';

/** The printed text of one place in a layout, for each record, group or page that it is printed for. */
export interface Cell {
  /** No value takes more lines. */
  readonly mostLines: number;
  /** 0 for a blank value. */
  lines(index: number): number;
  /** Writes one line as UTF-8, and returns its width on the grid. */
  write(index: number, line: number, out: ByteWriter): number;
}

/** How a layout names the fields of a result. */
export interface Spelling {
  field(field: ResultField): ItemSpec;
  heading(field: ResultField): ItemSpec;
  placeholder(field: ResultField): string;
}

/** Printed values that have not been given a width yet. */
export interface Content {
  /** The width that needs no wrapping. */
  readonly width: number;
  /** Whether it may be narrower than that. Numbers and dates never wrap. */
  readonly wraps: boolean;
  /** `characters` collects every character beyond ASCII that will print. */
  fit(width: number, characters: Set<string>): Cell;
  /** The item of a layout that prints the same, if one does. */
  readonly asItem?: (spelling: Spelling) => ItemSpec;
}

function isPlain(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] < 32 || bytes[at] > 126) return false;
  return true;
}

/** Each distinct text is wrapped and encoded once; printing a record copies bytes. */
class TextCell implements Cell {
  mostLines = 0;
  private readonly codes: Int32Array;
  private readonly pool = new ByteWriter(64);
  /** Each code's first line; the next code's says where its lines end. */
  private readonly firstLines: Int32Array;
  private readonly offsets = [0];
  private readonly widths: number[] = [];

  constructor({ values, dictionary }: TextVector, used: Uint8Array, width: number, characters: Set<string>) {
    const { bytes, offsets } = dictionary.packed;
    this.codes = values;
    this.firstLines = new Int32Array(dictionary.size + 1);
    for (let code = 1; code < dictionary.size; code++) {
      const [from, to] = [offsets[code], offsets[code + 1]];
      if (used[code] && to > from && to - from <= width && isPlain(bytes, from, to)) {
        this.pool.copy(bytes, from, to);
        this.endLine(to - from);
      } else if (used[code] && /[^ \t\r\n]/.test(dictionary.text(code))) {
        for (const line of wrapped(dictionary.text(code), width)) {
          this.pool.text(line);
          this.endLine(displayWidth(line));
          for (const character of line.match(/[^ -~]/gu) ?? []) characters.add(character);
        }
      }
      this.firstLines[code + 1] = this.widths.length;
      this.mostLines = Math.max(this.mostLines, this.widths.length - this.firstLines[code]);
    }
  }

  private endLine(width: number): void {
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
}

export function textContent(vector: TextVector, wraps = true): Content {
  const { dictionary } = vector;
  const { bytes, offsets } = dictionary.packed;
  const used = usedCodes(vector);
  let width = 0;
  for (let code = 1; code < dictionary.size; code++) {
    if (!used[code] || offsets[code + 1] - offsets[code] <= width) continue;
    width = Math.max(
      width,
      isPlain(bytes, offsets[code], offsets[code + 1])
        ? offsets[code + 1] - offsets[code]
        : widestLine(dictionary.text(code)),
    );
  }
  return { width, wraps, fit: (room, characters) => new TextCell(vector, used, room, characters) };
}

/** `codes` are places in `texts`, which need not be distinct. */
export function listContent(texts: readonly string[], codes: Int32Array, wraps = true): Content {
  // A cell keeps these for as long as its report is drawn, and only reads them.
  const values = (texts.length < 0xffff ? new Uint16Array(codes.length) : new Int32Array(codes.length)) as Int32Array;
  for (let i = 0; i < codes.length; i++) values[i] = codes[i] + 1;
  return textContent({ kind: 'text', values, dictionary: new Dictionary(['', ...texts]) }, wraps);
}

/** A content whose values lie at other indexes. `indexOf` gives -1 where there is none. */
export function indexedBy(content: Content, indexOf: (index: number) => number): Content {
  return {
    ...content,
    fit(width, characters) {
      const cell = content.fit(width, characters);
      return {
        mostLines: cell.mostLines,
        lines(index) {
          const at = indexOf(index);
          return at < 0 ? 0 : cell.lines(at);
        },
        write(index, line, out) {
          const at = indexOf(index);
          return at < 0 ? 0 : cell.write(at, line, out);
        },
      };
    },
  };
}

/** The same text wherever it prints. */
export function fixedContent(text: string): Content {
  return { ...indexedBy(listContent([text], new Int32Array(1)), () => 0), asItem: () => ({ text: escapedText(text) }) };
}

/** Gives a content the worksheet's `length`: text wraps there, whatever else shares its column. */
export function withLength(content: Content, length: number | undefined): Content {
  if (length === undefined) return content;
  // A wide character needs two places.
  const width = Math.max(length, content.wraps ? Math.min(2, content.width) : content.width);
  return { ...content, width, fit: (room, characters) => content.fit(Math.min(room, width), characters) };
}

class NumberCell implements Cell {
  readonly mostLines = 1;
  private readonly values: Float64Array;
  private readonly scale: number;
  private readonly grouped: boolean;
  private readonly comma: boolean;

  constructor(values: Float64Array, scale: number, grouped: boolean, comma: boolean) {
    this.comma = comma;
    this.values = values;
    this.scale = scale;
    this.grouped = grouped;
  }

  lines(index: number): number {
    return Number.isNaN(this.values[index]) ? 0 : 1;
  }

  write(index: number, line: number, out: ByteWriter): number {
    const value = this.values[index];
    return line || value !== value ? 0 : out.decimal(value, this.scale, this.grouped, this.comma);
  }
}

/** Exact numbers without a mask, whose digits go straight into the page. */
export function numberContent(vector: DoubleVector, scale: number, grouped: boolean, comma: boolean): Content {
  const widths = Object.values(extremes(vector) ?? {}).map((value) =>
    new ByteWriter(64).decimal(Number(value), scale, grouped),
  );
  return {
    width: Math.max(0, ...widths),
    wraps: false,
    fit: () => new NumberCell(vector.values, scale, grouped, comma),
  };
}

/** One line of ASCII that is only known when its page is drawn. */
export function lateContent(width: number, text: () => string): Content {
  const write = (_: number, line: number, out: ByteWriter): number => {
    const value = line ? '' : text();
    out.text(value);
    return value.length;
  };
  return { width, wraps: false, fit: () => ({ mostLines: 1, lines: () => 1, write }) };
}
