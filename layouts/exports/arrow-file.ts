// An Arrow IPC file, which is also Feather version 2.
import * as arrow from 'apache-arrow';
import {
  type Column,
  FORMAT_KEY,
  formatName,
  inLists,
  type Result,
  takeValues,
  type TextVector,
  validityOf,
  type Values,
} from '../../core/index.ts';
import { ByteWriter } from '../cells/byte-writer.ts';
import { exportedColumn } from './arrow.ts';
import { isTimeOfDay, typedTableOf } from './typed-table.ts';
import { type DataSettings, type Prepared } from './value-writer.ts';

/** A file may have only one dictionary for a column, so batches that stand alone spell their texts out. */
function textColumn(vector: TextVector): Column {
  const [{ bytes, offsets }, { values }] = [vector.dictionary.packed, vector];
  const [texts, valueOffsets] = [new ByteWriter(), new Int32Array(values.length + 1)];
  for (let i = 0; i < values.length; i++) {
    texts.copy(bytes, offsets[values[i]], offsets[values[i] + 1]);
    valueOffsets[i + 1] = texts.length;
  }
  return arrow.makeData({ type: new arrow.Utf8(), ...validityOf(vector), data: texts.take(), valueOffsets });
}

/** Hands on what has been written, where the library's own sink would keep it until the end. */
class FileWriter extends arrow.RecordBatchFileWriter {
  readonly out = new ByteWriter();

  protected override _write(chunk?: Parameters<typeof arrow.util.toUint8Array>[0]): this {
    const bytes = arrow.util.toUint8Array(chunk) as Uint8Array;
    this.out.reserve(bytes.length).set(bytes, this.out.length);
    this.out.length += bytes.length;
    this._position += bytes.length;
    return this;
  }
}

export function prepareArrow(result: Result, settings: DataSettings): Prepared {
  const { columns, metadata, warnings, batches } = typedTableOf(result, settings);
  const undated = columns.map((column) => column.format.type === 'T' && isTimeOfDay(column));
  const stored = (values: Values, i: number): Column =>
    inLists(
      values.vector.kind === 'text' ? textColumn(values.vector) : exportedColumn(values, undated[i]),
      values.offsets,
    );
  const fields = columns.map((column, i) => {
    const { type } = stored(takeValues(column, new Int32Array()), i);
    return new arrow.Field(column.name, type, true, new Map([[FORMAT_KEY, formatName(column.format)]]));
  });
  const [schema, type] = [new arrow.Schema(fields, new Map(metadata)), new arrow.Struct(fields)];

  function* chunks(): Prepared['chunks'] {
    const writer = new FileWriter().reset(undefined, schema);
    for (const { values, length } of batches) {
      const records = arrow.makeData({ type, length, nullCount: 0, children: values.map(stored) });
      writer.write(new arrow.RecordBatch(schema, records));
      yield writer.out.take();
    }
    writer.finish();
    yield writer.out.take();
  }
  return { warnings, chunks: chunks() };
}
