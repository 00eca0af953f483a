import { type Diagnostic, type Result } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Printable } from '../cells/printer.ts';
import { SpelledColumn, type Spelling } from './spelled-column.ts';

export type ValueWriter = (index: number, out: ByteWriter) => void;

export interface DataSettings {
  /** Give the printed text of each value. */
  readonly formatted?: boolean;
  readonly onProgress?: (share: number) => void;
}

/** An output whose faults have been thrown and whose warnings are known, before the first byte is asked for. */
export interface Prepared {
  readonly warnings: readonly Diagnostic[];
  readonly chunks: Generator<Uint8Array<ArrayBuffer>>;
}

export const CHUNK = 1 << 18;

export function pooled(texts: readonly string[], codes: Int32Array): ValueWriter {
  const pool = new ByteWriter();
  const offsets = new Int32Array(texts.length + 1);
  texts.forEach((text, code) => (pool.text(text), (offsets[code + 1] = pool.length)));
  return (index, out) => out.append(pool, offsets[codes[index]], offsets[codes[index] + 1]);
}

/** Writes a column's values. Numbers and dates go straight into bytes, and each other distinct value is spelled once. */
export function valueWriter(column: Printable, result: Result, spelling: Spelling, formatted = false): ValueWriter {
  return recordOf([new SpelledColumn(column, result, spelling, formatted)]);
}

/** Writes a value of each column, and then at most two characters of ASCII. */
export function recordOf(columns: readonly SpelledColumn[], end = ''): ValueWriter {
  const most = columns.reduce((sum, column) => sum + column.most, end.length);
  const [ending, { length }] = [(end.charCodeAt(0) || 0) | ((end.charCodeAt(1) || 0) << 8), end];
  return (index, out) => {
    out.reserve(most);
    const { view } = out;
    let at = out.length;
    for (let i = 0; i < columns.length; i++) at = columns[i].put(view, at, index);
    view.setUint16(at, ending, true);
    out.length = at + length;
  };
}

function writeSome(record: ValueWriter, first: number, count: number, out: ByteWriter): number {
  let index = first;
  while (index < count && out.length < CHUNK) record(index++, out);
  return index;
}

/** Writes so many records, and lends out each chunk that they fill. The rest stays in `out`. */
export function* chunksOf(
  record: ValueWriter,
  count: number,
  out: ByteWriter,
  onProgress?: (share: number) => void,
): Generator<Uint8Array<ArrayBuffer>> {
  for (let index = 0; index < count;) {
    index = writeSome(record, index, count, out);
    if (out.length < CHUNK) return;
    onProgress?.(Math.max(0, index - 1) / count);
    yield out.lend();
  }
}
