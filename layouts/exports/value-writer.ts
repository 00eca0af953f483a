import { decimalsOf, type Diagnostic, distinct, kindOf, type Result, valueText } from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { type Printable, printedTexts } from '../cells/printer.ts';

export type ValueWriter = (index: number, out: ByteWriter) => void;

/** How a data format spells a value. */
export interface Spelling {
  readonly empty: string;
  /** Stands on both sides of an `N` or `P` value. */
  readonly decimalQuote: string;
  text(value: string): string;
}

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

/** Writes a column's values. Numbers go straight into bytes, and each other distinct value is spelled once. */
export function valueWriter(column: Printable, result: Result, spelling: Spelling, formatted = false): ValueWriter {
  const { vector, format } = column;
  if (formatted) {
    const { texts, codes } = printedTexts(column, result);
    return pooled(
      texts.map((text) => (text.trim() ? spelling.text(text) : spelling.empty)),
      codes,
    );
  }
  const kind = kindOf(format);
  const quote = format.type === 'N' || format.type === 'P' ? spelling.decimalQuote : '';
  if (kind === 'exact' && vector.kind === 'double') {
    const [{ values }, scale] = [vector, decimalsOf(format)];
    return (index, out) => {
      if (Number.isNaN(values[index])) return out.text(spelling.empty);
      out.text(quote);
      out.decimal(values[index], scale, false);
      out.text(quote);
    };
  }
  const { values, codes } = distinct(vector, format);
  const spelled = (text: string): string =>
    !text ? spelling.empty : kind === 'exact' || kind === 'float' ? quote + text + quote : spelling.text(text);
  return pooled(
    values.map((value) => spelled(valueText(value, format))),
    codes,
  );
}
