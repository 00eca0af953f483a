// How each column of a result is stored in a work file.
import {
  type Codepage,
  digitsOf,
  distinct,
  fault,
  type FieldHeader,
  fitted,
  type Format,
  formatName,
  isDecimal,
  kindOf,
  MAX_DIGITS,
  quoted,
  type TableColumn,
  type Vector,
  valueText,
} from '../../core/index.ts';

/** Writes a value over the blanks at a place in a record. An empty one leaves them. */
export type Put = (index: number, record: Uint8Array, at: number) => void;

export interface WorkField {
  readonly header: FieldHeader;
  readonly bytes: number;
  readonly put: Put;
  /** Its distinct texts, if it is stored as text. */
  readonly texts?: readonly string[];
}

/** In UTF-8 or a code page. `subject` names the text if the code page lacks one of its characters. */
export function encoded(text: string, page: Codepage | undefined, subject: string): Uint8Array {
  if (!page) return new TextEncoder().encode(text);
  return Uint8Array.from([...text], (character) => {
    const byte = page.byteOf(character);
    if (byte !== undefined) return byte;
    throw fault(
      'unwritable',
      `${subject} has ${quoted(character)}, which the code page lacks. Choose another options.codepage, or none for UTF-8.`,
    );
  });
}

export function putZoned(value: number | bigint, record: Uint8Array, at: number, size: number, ebcdic: boolean): void {
  const digits = String(value < 0 ? -value : value);
  const [zero, lead] = [ebcdic ? 0xf0 : 0x30, size - digits.length];
  for (let i = 0; i < size; i++) record[at + i] = i < lead ? zero : zero + digits.charCodeAt(i - lead) - 48;
  if (value < 0) record[at + size - 1] += ebcdic ? -0x20 : 0x40;
}

function putPacked(value: number | bigint, record: Uint8Array, at: number, size: number): void {
  const digits = String(value < 0 ? -value : value).padStart(2 * size - 1, '0');
  const nibble = (i: number): number => (i < digits.length ? digits.charCodeAt(i) - 48 : value < 0 ? 0xd : 0xc);
  for (let i = 0; i < size; i++) record[at + i] = 16 * nibble(2 * i) + nibble(2 * i + 1);
}

function numberField(name: string, vector: Vector, format: Format, ebcdic: boolean): WorkField {
  const dated = kindOf(format) !== 'exact';
  const [length, decimals] = dated
    ? [format.type === 'D' ? 6 : 12, 0]
    : [digitsOf(format), isDecimal(format) ? format.decimals : 0];
  const packed = dated || format.type === 'P';
  const bytes = packed ? ((length + decimals) >> 1) + 1 : length + decimals;
  // Binary integers could not be empty, and would have a byte order, so they are zoned.
  const isInteger = !dated && !isDecimal(format);
  const put: Put = (index, record, at) => {
    const value = vector.values[index];
    if (value === null || Number.isNaN(value)) return;
    if (packed) putPacked(value, record, at, bytes);
    else putZoned(value, record, at, bytes, ebcdic);
  };
  const type = isInteger ? 'N' : format.type;
  return { header: { name, type, length, decimals, format: isInteger ? formatName(format) : undefined }, bytes, put };
}

export function textField(
  name: string,
  format: Format,
  texts: readonly string[],
  codes: Int32Array,
  page?: Codepage,
): WorkField {
  const pool = texts.map((text) => encoded(text, page, name));
  const bytes = pool.reduce((most, { length }) => Math.max(most, length), (format.type === 'A' && format.length) || 1);
  const own = formatName(format);
  const header = { name, type: 'A', length: bytes, decimals: 0, format: own === `A${bytes}` ? undefined : own };
  return { header, bytes, texts, put: (index, record, at) => record.set(pool[codes[index]], at) };
}

export function workField(column: TableColumn, page?: Codepage): WorkField {
  const { name, field } = column;
  const { format, vector } = fitted(column);
  if (isDecimal(format) && format.digits + format.decimals > MAX_DIGITS) {
    const digits = Math.max(0, MAX_DIGITS - format.decimals);
    const narrower = fitted({ vector, format: { ...format, digits } }).format;
    if (digitsOf(narrower) > digits)
      throw fault('unwritable', `${name} has more than the ${MAX_DIGITS} digits that a work file holds.`, {
        path: field.path,
      });
    return numberField(name, vector, narrower, page !== undefined);
  }
  if (['exact', 'date', 'time'].includes(kindOf(format))) return numberField(name, vector, format, page !== undefined);
  const { values, codes } = distinct(vector, format);
  return textField(
    name,
    format,
    values.map((value) => valueText(value, format)),
    codes,
    page,
  );
}

/** Gives a field room for the most occurrences that it has, with their count before them. */
export function repeated(single: WorkField, offsets: readonly Int32Array[] = [], ebcdic: boolean): WorkField {
  return offsets.reduceRight((inner: WorkField, own) => {
    const most = own.reduce((longest, start, i) => (i ? Math.max(longest, start - own[i - 1]) : longest), 1);
    const digits = String(most).length;
    const put: Put = (index, record, at) => {
      const count = own[index + 1] - own[index];
      putZoned(count, record, at, digits, ebcdic);
      for (let n = 0; n < count; n++) inner.put(own[index] + n, record, at + digits + n * inner.bytes);
    };
    const header = { ...inner.header, occurs: [most, ...(inner.header.occurs ?? [])] };
    return { ...inner, header, bytes: digits + most * inner.bytes, put };
  }, single);
}
