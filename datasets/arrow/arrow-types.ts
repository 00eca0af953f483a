// Arrow's own getters round decimals and times, so values are taken from the buffers.
import * as arrow from 'apache-arrow';
import { decimalAt } from '../../core/index.ts';
import { ensure } from '../fields/damage.ts';
import * as decoders from '../fields/decoders.ts';

const { DataType } = arrow;

export function decoderOf({ type, metadata }: arrow.Field<arrow.DataType>): decoders.Decoder {
  const own = DataType.isDictionary(type) ? (type.dictionary as arrow.DataType) : type;
  const isUuid = metadata.get('ARROW:extension:name') === 'arrow.uuid';
  const decoder = isUuid ? decoders.uuidDecoder() : knownDecoder(own);
  return decoder ?? decoders.emptyDecoder(`the Arrow type ${arrow.Type[own.typeId]}`);
}

function knownDecoder(type: arrow.DataType): decoders.Decoder | undefined {
  if (DataType.isInt(type)) return decoders.integerDecoder(type.bitWidth, type.isSigned);
  if (DataType.isFloat(type)) return decoders.floatDecoder(type.precision === arrow.Precision.DOUBLE ? 8 : 4);
  if (DataType.isDecimal(type)) return decoders.decimalDecoder(type.precision, type.scale);
  if (DataType.isDate(type)) return decoders.dateDecoder(type.unit === arrow.DateUnit.DAY ? 1 : 86_400_000);
  if (DataType.isTimestamp(type)) return decoders.timeDecoder(3 * type.unit, true);
  if (DataType.isTime(type)) return decoders.timeDecoder(3 * type.unit, false);
  if (DataType.isDuration(type)) return decoders.decimalDecoder(19, 3 * type.unit);
  if (DataType.isBool(type)) return decoders.booleanDecoder();
  if (DataType.isFixedSizeBinary(type)) return decoders.binaryDecoder(type.byteWidth);
  if (DataType.isUtf8(type) || DataType.isLargeUtf8(type) || DataType.isUtf8View(type)) return decoders.textDecoder();
  if (DataType.isBinary(type) || DataType.isLargeBinary(type) || DataType.isBinaryView(type))
    return decoders.binaryDecoder();
  return DataType.isNull(type) ? decoders.emptyDecoder() : undefined;
}

type Data = arrow.Data<arrow.DataType>;
type Reader = (row: number) => number;

function numberReader(data: Data, ofNumber: (value: number | bigint) => number): Reader {
  const { type, offset, length, stride } = data;
  const values = data.values as Uint32Array;
  if (DataType.isBool(type)) {
    ensure(8 * values.length >= offset + length);
    return (row) => ofNumber((values[(offset + row) >> 3] >> ((offset + row) & 7)) & 1);
  }
  ensure(values.length >= length * stride);
  if (DataType.isFloat(type) && type.precision === arrow.Precision.HALF)
    return (row) => ofNumber(arrow.util.uint16ToFloat64(values[row]));
  if (!DataType.isDecimal(type)) return (row) => ofNumber(values[row]);
  return (row) => {
    // Most decimals fit their lowest word, and need no BigInt.
    const low = values[row * stride] | 0;
    let word = 1;
    while (word < stride && (values[row * stride + word] | 0) === low >> 31) word++;
    return ofNumber(word === stride ? low : decimalAt(values, row, type.bitWidth));
  };
}

function bytesReader(data: Data, ofBytes: (bytes: Uint8Array, from: number, to: number) => number): Reader {
  const { type, stride } = data;
  const values = data.values as Uint8Array;
  const checked = (bytes: Uint8Array, from: number, to: number): number => {
    ensure(from >= 0 && from <= to && to <= bytes.length);
    return ofBytes(bytes, from, to);
  };
  if (DataType.isFixedSizeBinary(type)) return (row) => checked(values, row * stride, (row + 1) * stride);
  if (DataType.isUtf8View(type) || DataType.isBinaryView(type)) {
    const views = new DataView(values.buffer, values.byteOffset, values.byteLength);
    return (row) => {
      const [at, length] = [16 * row, views.getInt32(16 * row, true)];
      if (length <= 12) return checked(values, at + 4, at + 4 + length);
      const from = views.getInt32(at + 12, true);
      return checked(data.variadicBuffers[views.getInt32(at + 8, true)], from, from + length);
    };
  }
  const offsets = data.valueOffsets as ArrayLike<number | bigint>;
  return (row) => checked(values, Number(offsets[row]), Number(offsets[row + 1]));
}

/** Gives the cell of a valid row in any chunk of one column. A dictionary's entries are decoded as they are first used. */
export function cellReaders(decoder: decoders.Decoder): (data: Data) => Reader {
  const plain = (data: Data): Reader =>
    decoder.ofNumber
      ? numberReader(data, decoder.ofNumber)
      : decoder.ofBytes
        ? bytesReader(data, decoder.ofBytes)
        : () => NaN;
  const entryReader = ({ data: chunks, length }: arrow.Vector<arrow.DataType>): Reader => {
    const readers = chunks.map(plain);
    const cells: number[] = [];
    const decoded = (entry: number): number => {
      ensure(entry >= 0 && entry < length);
      let [chunk, row] = [0, entry];
      while (row >= chunks[chunk].length) row -= chunks[chunk++].length;
      return chunks[chunk].getValid(row) ? readers[chunk](row) : NaN;
    };
    return (entry) => (cells[entry] ??= decoded(entry));
  };
  const dictionaries = new Map<unknown, Reader>();
  return (data) => {
    if (!DataType.isDictionary(data.type)) return plain(data);
    const entryAt = dictionaries.get(data.dictionary) ?? entryReader(data.dictionary as arrow.Vector<arrow.DataType>);
    dictionaries.set(data.dictionary, entryAt);
    const entries = data.values as ArrayLike<number | bigint>;
    return (row) => entryAt(Number(entries[row]));
  };
}
