import { Zlib } from 'fflate';
import { ByteWriter } from '../cells/byte-writer.ts';

/** The bytes of an entry's three fields: its kind, an offset or a pack's number, and a position in the pack. */
const WIDTHS = [1, 5, 3];
const COLUMNS = 9;
/** PNG's filter that gives each row as its difference from the one above. */
const UP = 2;

/**
 * A cross-reference stream, compressed as it is made, since a tagged report has millions of entries.
 * `offsets` are those of the objects outside packs. `packs` has each one's number and size; its objects follow it.
 */
export function crossReferences(
  offsets: readonly number[],
  packs: readonly number[],
): { entries: Record<string, unknown>; bytes: Uint8Array } {
  const [rows, compressed, above] = [new ByteWriter(1 << 17), new ByteWriter(), new Uint8Array(COLUMNS)];
  const zlib = new Zlib({ level: 1 }, (chunk) => compressed.copy(chunk));
  let size = 0;
  const entry = (...fields: [number, number, number]): void => {
    rows.byte(UP);
    for (let field = 0, column = 0; field < fields.length; field++) {
      for (let place = WIDTHS[field] - 1; place >= 0; place--, column++) {
        const byte = (place < 4 ? fields[field] >>> (8 * place) : fields[field] / 2 ** 32) & 0xff;
        rows.byte(byte - above[column]);
        above[column] = byte;
      }
    }
    size++;
    if (rows.length >= 1 << 16) zlib.push(rows.take());
  };
  entry(0, 0, 0xffff);
  let next = 0;
  for (const offset of offsets) {
    entry(1, offset, 0);
    if (packs[next] !== size - 1) continue;
    for (let i = 0; i < packs[next + 1]; i++) entry(2, packs[next], i);
    next += 2;
  }
  zlib.push(rows.take(), true);
  const DecodeParms = { Predictor: 12, Columns: COLUMNS };
  return {
    entries: { Type: 'XRef', Size: size, W: WIDTHS, Filter: 'FlateDecode', DecodeParms },
    bytes: compressed.take(),
  };
}
