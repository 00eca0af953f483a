import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import {
  FORMAT_KEY,
  formatName,
  isDecimal,
  nestedAt,
  type Result,
  type TableColumn,
  TENTHS_PER_DAY,
  UNIX_EPOCH_DAY,
  type Values,
} from '../../core/index.ts';
import { isTimeOfDay, typedTableOf } from './typed-table.ts';
import { type DataSettings, type Prepared } from './value-writer.ts';

/** A column's type, and its numbers as the writer takes them. */
interface Storage {
  readonly element: Omit<SchemaElement, 'name'>;
  readonly stored?: (value: number | bigint) => number | bigint;
}

function decimalStorage(precision: number, scale: number): Storage {
  const physical: Storage['element'] =
    precision <= 18
      ? { type: precision <= 9 ? 'INT32' : 'INT64' }
      : { type: 'FIXED_LEN_BYTE_ARRAY', type_length: Math.ceil((precision * Math.log2(10) + 1) / 8) };
  const logical = { type: 'DECIMAL', precision, scale } as const;
  return {
    element: { ...physical, converted_type: 'DECIMAL', logical_type: logical, precision, scale },
    stored: BigInt,
  };
}

function storageOf(column: Values): Storage {
  const { format, vector } = column;
  if (vector.kind === 'text')
    return { element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } } };
  if (isDecimal(format)) return decimalStorage(format.digits + format.decimals, format.decimals);
  const local = { isAdjustedToUTC: false, unit: 'MILLIS' } as const;
  switch (format.type) {
    case 'F':
      return { element: { type: 'DOUBLE' } };
    case 'D':
      return {
        element: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
        stored: (day) => Number(day) - UNIX_EPOCH_DAY,
      };
    case 'T':
      return isTimeOfDay(column)
        ? { element: { type: 'INT32', logical_type: { type: 'TIME', ...local } }, stored: (time) => 100 * Number(time) }
        : {
            element: { type: 'INT64', logical_type: { type: 'TIMESTAMP', ...local } },
            stored: (time) => BigInt(100 * (Number(time) - UNIX_EPOCH_DAY * TENTHS_PER_DAY)),
          };
    default:
      return format.type === 'I' && format.bytes > 4
        ? { element: { type: 'INT64' }, stored: BigInt }
        : { element: { type: 'INT32' }, stored: Number };
  }
}

/** The leaf, inside the standard two levels for each list. */
function schemaOf({ name, offsets = [] }: TableColumn, { element }: Storage): SchemaElement[] {
  const named = (depth: number): SchemaElement => ({ name: depth ? 'element' : name, repetition_type: 'OPTIONAL' });
  const lists = offsets.flatMap((_, depth): SchemaElement[] => [
    { ...named(depth), converted_type: 'LIST', logical_type: { type: 'LIST' }, num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
  ]);
  return [...lists, { ...named(offsets.length), ...element }];
}

function dataOf({ vector, offsets = [] }: Values, length: number, { stored }: Storage): unknown[] {
  const texts = new Map<number, string>();
  const item = (index: number): unknown => {
    const value = vector.values[index];
    if (vector.kind !== 'text') return value === null || Number.isNaN(value) ? null : (stored?.(value) ?? value);
    const code = vector.values[index];
    if (code && !texts.has(code)) texts.set(code, vector.dictionary.text(code));
    return texts.get(code) ?? null;
  };
  return Array.from({ length }, (_, record) => nestedAt(offsets, record, item));
}

/** Each batch is a row group, compressed with Snappy. */
export function prepareParquet(result: Result, settings: DataSettings): Prepared {
  const { columns, metadata, warnings, batches } = typedTableOf(result, settings);
  const storages = columns.map(storageOf);
  const schema = [
    { name: 'schema', num_children: columns.length },
    ...columns.flatMap((column, i) => schemaOf(column, storages[i])),
  ];
  const formats = columns.map(({ name, format }) => [`${FORMAT_KEY}:${name}`, formatName(format)]);
  const kvMetadata = [...metadata, ...formats].map(([key, value]) => ({ key, value }));

  function* chunks(): Prepared['chunks'] {
    const writer = new ByteWriter();
    const file = new ParquetWriter({ writer, schema, kvMetadata });
    const taken = (): Uint8Array<ArrayBuffer> => {
      const bytes = new Uint8Array(writer.getBuffer());
      writer.index = 0;
      return bytes;
    };
    for (const { values, length } of batches) {
      const columnData = columns.map(({ name }, i) => ({ name, data: dataOf(values[i], length, storages[i]) }));
      void file.write({ columnData, rowGroupSize: length });
      yield taken();
    }
    void file.finish();
    yield taken();
  }
  return { warnings, chunks: chunks() };
}
