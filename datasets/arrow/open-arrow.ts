import * as arrow from 'apache-arrow';
import {
  type DataFile,
  dateText,
  decimalAt,
  decimalText,
  fault,
  type FileSpec,
  type Format,
  FORMAT_KEY,
  hexText,
  MAX_DIGITS,
  parseFormat,
  singlePrecision,
  TENTHS_PER_DAY,
  timeText,
  UNIX_EPOCH_DAY,
  warning,
} from '../../core/index.ts';
import { type LooseColumn, openColumns } from './open-columns.ts';

const { DataType } = arrow;

/** A count of 10^-places seconds as a time, with any finer digits kept so that cutting them is reported. */
function instantText(count: bigint, places: number, epochDay: number): string {
  const perSecond = 10n ** BigInt(places);
  const total = count + BigInt(epochDay) * 86_400n * perSecond;
  const fraction = places ? `.${String(total % perSecond).padStart(places, '0')}` : '';
  return timeText(Number(total / perSecond) * 10) + fraction;
}

function integerFormat({ bitWidth, isSigned }: arrow.Int): Format {
  const bytes = (bitWidth / 8) * (isSigned ? 1 : 2);
  return bytes <= 4 ? { type: 'I', bytes } : { type: 'N', digits: bitWidth === 32 ? 10 : 20, decimals: 0 };
}

/** A type's format, and the text of a chunk's value. Arrow's own getters round decimals and times. */
function readerOf(
  type: arrow.DataType,
): [Format | undefined, (chunk: arrow.Data, row: number, get: () => unknown) => string] | undefined {
  const raw = (chunk: arrow.Data, row: number): bigint => BigInt((chunk.values as ArrayLike<number | bigint>)[row]);
  if (DataType.isDictionary(type)) {
    const inner = type.dictionary as arrow.DataType;
    return DataType.isUtf8(inner) || DataType.isLargeUtf8(inner) || DataType.isInt(inner) ? readerOf(inner) : undefined;
  }
  if (DataType.isInt(type)) return [integerFormat(type), (_, __, get) => String(get())];
  if (DataType.isFloat(type)) {
    const double = type.precision === arrow.Precision.DOUBLE;
    const text = (value: number): string =>
      Number.isNaN(value) ? '' : String(double ? value : singlePrecision(value));
    return [{ type: 'F', bytes: double ? 8 : 4 }, (_, __, get) => text(get() as number)];
  }
  if (DataType.isDecimal(type)) {
    const decimals = Math.min(MAX_DIGITS, Math.max(0, type.scale));
    const format = {
      type: 'N',
      digits: Math.max(0, Math.min(MAX_DIGITS, type.precision - Math.min(0, type.scale)) - decimals),
      decimals,
    } as const;
    const units = (chunk: arrow.Data, row: number): bigint =>
      decimalAt(chunk.values as Uint32Array, row, type.bitWidth);
    return [
      format,
      (chunk, row) =>
        type.scale < 0 ? `${units(chunk, row)}e${-type.scale}` : decimalText(units(chunk, row), type.scale),
    ];
  }
  if (DataType.isDate(type))
    return [
      { type: 'D' },
      (_, __, get) => dateText(Math.floor(Number(get()) / (100 * TENTHS_PER_DAY)) + UNIX_EPOCH_DAY),
    ];
  if (DataType.isTimestamp(type))
    return [{ type: 'T' }, (chunk, row) => instantText(raw(chunk, row), 3 * type.unit, UNIX_EPOCH_DAY)];
  if (DataType.isTime(type)) return [{ type: 'T' }, (chunk, row) => instantText(raw(chunk, row), 3 * type.unit, 0)];
  if (DataType.isFixedSizeBinary(type) && type.byteWidth > 4 && type.byteWidth <= 126) {
    return [{ type: 'B', bytes: type.byteWidth }, (_, __, get) => hexText(get() as Uint8Array)];
  }
  const textual =
    DataType.isUtf8(type) ||
    DataType.isLargeUtf8(type) ||
    DataType.isUtf8View(type) ||
    DataType.isBool(type) ||
    DataType.isNull(type);
  return textual ? [{ type: 'A' }, (_, __, get) => String(get())] : undefined;
}

function looseColumn(table: arrow.Table, index: number, file: string): LooseColumn {
  const { name, type, metadata } = table.schema.fields[index] as arrow.Field<arrow.DataType>;
  const reader = readerOf(type);
  if (!reader)
    throw fault(
      'unknown-format',
      `${name} has the Arrow type ${arrow.Type[type.typeId]}, which this release does not read.`,
      { file },
    );
  const [format, textAt] = reader;
  const zone = DataType.isTimestamp(type) && type.timezone;
  const shifted = zone && !/^((Etc\/)?(UTC|GMT)|Z|[+-]00:?00)$/i.test(zone);
  return {
    warnings: shifted ? [warning('time-zone', `${name} has the time zone ${zone}, but is read as UTC.`, { file })] : [],
    format: parseFormat(metadata.get(FORMAT_KEY) ?? '') ?? (DataType.isNull(type) ? undefined : format),
    *texts() {
      for (const chunk of table.getChildAt<arrow.DataType>(index)?.data ?? []) {
        const vector = new arrow.Vector([chunk]);
        for (let row = 0; row < chunk.length; row++) {
          const value: unknown = DataType.isTimestamp(type) ? chunk.getValid(row) || null : vector.get(row);
          yield value === null ? '' : textAt(chunk, row, () => value);
        }
      }
    },
  };
}

/** Opens an Arrow table. Decimals keep their scale, and text stays text whatever it looks like. */
export function openArrow(table: arrow.Table, file: string, spec: FileSpec): DataFile {
  const names = table.schema.fields.map((field) => field.name);
  return openColumns(
    { type: 'arrow', names, length: table.numRows, column: (index) => looseColumn(table, index, file) },
    file,
    spec,
  );
}
