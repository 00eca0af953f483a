import { Dictionary, escapedText, type ItemSpec, type ResultField } from '../../core/index.ts';
import { Batch, type BatchCell, type Canvas, isBatchCell, type Place, startIn } from './batch.ts';
import { type ByteWriter } from './byte-writer.ts';
import { textContent } from './text-cell.ts';
import { isPlain } from './wrap.ts';

/** The printed text of one place in a layout, for each record, group or page that it is printed for. */
export interface Cell {
  /** No value takes more lines. */
  readonly mostLines: number;
  /** Set if every index takes the same number of lines. */
  readonly isEven?: boolean;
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

/** `codes` are places in `texts`, which need not be distinct. */
export function listContent(texts: readonly string[], codes: Int32Array, wraps = true): Content {
  const values = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) values[i] = codes[i] + 1;
  return textContent({ kind: 'text', values, dictionary: new Dictionary(['', ...texts]) }, wraps);
}

class IndexedCell<Inner extends Cell> implements Cell {
  readonly mostLines: number;
  readonly isEven: boolean;
  protected readonly cell: Inner;
  protected readonly indexOf: (index: number) => number;

  constructor(cell: Inner, indexOf: (index: number) => number) {
    this.mostLines = cell.mostLines;
    this.isEven = indexOf === first;
    this.cell = cell;
    this.indexOf = indexOf;
  }

  lines(index: number): number {
    const at = this.indexOf(index);
    return at < 0 ? 0 : this.cell.lines(at);
  }

  write(index: number, line: number, out: ByteWriter): number {
    const at = this.indexOf(index);
    return at < 0 ? 0 : this.cell.write(at, line, out);
  }
}

class IndexedBatchCell extends IndexedCell<BatchCell> implements BatchCell {
  readonly widest = this.cell.widest;
  readonly surplus = this.cell.surplus;
  private readonly batch = new Batch();

  fill(canvas: Canvas, { count, indexes, rows }: Batch, place: Place): void {
    const { batch, indexOf } = this;
    batch.count = 0;
    for (let i = 0; i < count; i++) {
      const at = indexOf(indexes[i]);
      if (at >= 0) batch.add(at, rows[i]);
    }
    this.cell.fill(canvas, batch, place);
  }
}

function first(): number {
  return 0;
}

/** A content whose values lie at other indexes. `indexOf` gives -1 where there is none. */
export function indexedBy(content: Content, indexOf: (index: number) => number): Content {
  return {
    ...content,
    fit(width, characters) {
      const cell = content.fit(width, characters);
      return isBatchCell(cell) ? new IndexedBatchCell(cell, indexOf) : new IndexedCell(cell, indexOf);
    },
  };
}

/** One line of printable ASCII, whatever the index. */
class LineCell implements BatchCell {
  readonly mostLines = 1;
  readonly isEven = true;
  readonly surplus = 0;
  readonly widest: number;
  readonly isFixed: boolean;
  private readonly text: () => string;

  constructor(widest: number, text: () => string, isFixed: boolean) {
    this.widest = widest;
    this.isFixed = isFixed;
    this.text = text;
  }

  lines(): number {
    return 1;
  }

  write(_: number, line: number, out: ByteWriter): number {
    const value = line ? '' : this.text();
    out.text(value);
    return value.length;
  }

  fill({ text: { bytes }, starts }: Canvas, { count, rows }: Batch, place: Place): void {
    const value = this.text();
    for (let i = 0; i < count; i++) {
      const at = starts[rows[i]] + startIn(place, value.length);
      for (let j = 0; j < value.length; j++) bytes[at + j] = value.charCodeAt(j);
    }
  }
}

/** The same text wherever it prints. */
export function fixedContent(text: string): Content {
  const wrapping = (): Content => indexedBy(listContent([text], new Int32Array(1)), first);
  const asItem = (): ItemSpec => ({ text: escapedText(text) });
  if (!text || !isPlain(text)) return { ...wrapping(), asItem };
  const fit: Content['fit'] = (width, characters) =>
    width < text.length ? wrapping().fit(width, characters) : new LineCell(text.length, () => text, true);
  return { width: text.length, wraps: true, fit, asItem };
}

/** Gives a content the worksheet's `length`: text wraps there, whatever else shares its column. */
export function withLength(content: Content, length: number | undefined): Content {
  if (length === undefined) return content;
  // A wide character needs two places.
  const width = Math.max(length, content.wraps ? Math.min(2, content.width) : content.width);
  return { ...content, width, fit: (room, characters) => content.fit(Math.min(room, width), characters) };
}

/** One line of ASCII that is only known when its page is drawn. */
export function lateContent(width: number, text: () => string): Content {
  return { width, wraps: false, fit: () => new LineCell(width, text, false) };
}
