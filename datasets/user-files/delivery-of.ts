import {
  columnAt,
  type DataFile,
  type Delivery,
  fault,
  type Field,
  type Format,
  gather,
  isDecimal,
  listed,
  MAX_DIGITS,
  vectorOf,
} from '../../core/index.ts';

/** An inferred size is that of the largest value so far. A file that people will add to needs room for the next. */
function withRoom({ format, origin }: Field): Format {
  if (origin === 'declared') return format;
  if (format.type === 'A') return { type: 'A' };
  if (!isDecimal(format)) return format;
  return { ...format, digits: Math.min(Math.max(format.digits + 2, 7), MAX_DIGITS - format.decimals) };
}

/** Any file's records for a user file, or with `empty` only its layout. */
export async function deliveryOf(file: DataFile, { empty = false } = {}): Promise<Delivery> {
  const { table, fields } = await file.read(file.names.filter((name) => !file.descriptors?.includes(name)));
  const repeating = fields.filter(({ dimensions }) => dimensions).map(({ name }) => name);
  if (repeating.length) {
    const message = `A user file has no repeating fields, such as ${listed(repeating.slice(0, 5), 'and')}. Write it from a transaction, whose destination flattens them.`;
    throw fault('repeating-field', message);
  }
  return {
    layout: fields.map((field) => {
      const { name, key, heading, mask, description } = field;
      return { name, format: withRoom(field), key, heading, mask, description };
    }),
    length: empty ? 0 : table.numRows,
    vectors: fields.map(({ format }, i) => (empty ? vectorOf([], format) : gather(columnAt(table, i)))),
    loose: fields.filter(({ origin }) => origin !== 'declared').map(({ name }) => name),
    description: file.description,
  };
}
