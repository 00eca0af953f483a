import * as arrow from 'apache-arrow';
import {
  type DataFile,
  type Diagnostic,
  type FileSpec,
  FORMAT_KEY,
  grouped,
  parseFormat,
  type Rows,
  sequence,
  warning,
} from '../../core/index.ts';
import { ensure, unlessDamaged } from '../fields/damage.ts';
import { ListCounter } from '../fields/growing.ts';
import { checkValueCount, inOneMoreList, MAX_NESTING, type Step, tooDeep } from '../fields/nesting.ts';
import { type LeafColumn, openLeaves } from '../fields/open-leaves.ts';
import { cellReaders, decoderOf } from './arrow-types.ts';

const { DataType } = arrow;
type Field = arrow.Field<arrow.DataType>;
type Data = arrow.Data<arrow.DataType>;

interface Leaf {
  readonly path: readonly Step[];
  /** Which child to take at each level, from the record batch down. */
  readonly route: readonly number[];
  readonly field: Field;
  /** As an exported result notes it on the column. */
  readonly format?: string;
}

function isRepeated(type: arrow.DataType): boolean {
  return DataType.isList(type) || DataType.isLargeList(type) || DataType.isFixedSizeList(type) || DataType.isMap(type);
}

function leavesOf(leaf: Leaf, file: string): Leaf[] {
  const { path, route, field } = leaf;
  if (route.length > MAX_NESTING) throw tooDeep({ file });
  const children = (field.type.children ?? []) as Field[];
  const down = (i: number, to: Step[]): Leaf[] =>
    leavesOf({ ...leaf, path: to, route: [...route, i], field: children[i] }, file);
  if (isRepeated(field.type)) return down(0, inOneMoreList(path));
  if (!DataType.isStruct(field.type) || !children.length) return [leaf];
  return children.flatMap(({ name }, i) => down(i, [...path, { name, lists: 0 }]));
}

/** The same rows, with -1 for those that are null. */
function validRows(data: Data, rows: Rows): Rows {
  if (DataType.isNull(data.type) || !data.nullCount) return rows;
  ensure(DataType.isUnion(data.type) || 8 * data.nullBitmap.length >= data.offset + data.length);
  return rows.map((row) => (row >= 0 && data.getValid(row) ? row : -1));
}

/** The rows of the items of some lists. `count` is told of each, by the position of its list. */
function itemRows(data: Data, rows: Rows, count: (list: number) => void): Rows {
  const offsets = data.valueOffsets as ArrayLike<number | bigint> | undefined;
  const start = (row: number): number => (offsets ? Number(offsets[row]) : row * data.stride);
  const [first, last] = data.length ? [start(0), start(data.length)] : [0, 0];
  ensure(first >= 0 && last <= data.children[0].length);
  const items = new Int32Array(last - first);
  let length = 0;
  rows.forEach((row, list) => {
    if (row < 0) return;
    const [from, to] = [start(row), start(row + 1)];
    ensure(from >= first && from <= to && to <= last && length + to - from <= items.length);
    for (let item = from; item < to; item++, count(list)) items[length++] = item;
  });
  return items.subarray(0, length);
}

function zoneWarnings({ type }: Field, name: string, file: string): Diagnostic[] {
  const zone = DataType.isTimestamp(type) && type.timezone;
  if (!zone || /^((Etc\/)?(UTC|GMT)|Z|[+-]00:?00)$/i.test(zone)) return [];
  return [warning('time-zone', `${name} has the time zone ${zone}, but is read as UTC.`, { file })];
}

function readLeaf(table: arrow.Table, { path, route, field, format }: Leaf, name: string, file: string): LeafColumn {
  const lists = new ListCounter(path.reduce((sum, step) => sum + step.lists, 0));
  let records = 0;
  const damage = (): string => `The data of ${name} is damaged, in record ${grouped(records + 1)} or after it.`;
  return unlessDamaged(file, damage, () => {
    const decoder = decoderOf(field);
    const readerOf = cellReaders(decoder);
    const parts = table.batches.map((batch) => {
      let [data, rows, dimension, first] = [batch.data as Data, sequence(batch.numRows), 0, records];
      for (const child of route) {
        const [parent, start, own] = [data, first, dimension];
        data = parent.children[child] as Data;
        checkValueCount(data.length + (lists.totals[own] ?? 0), file);
        if (isRepeated(parent.type)) {
          first = lists.totals[dimension++];
          rows = itemRows(parent, rows, (list) => lists.add(own, start + list));
        } else ensure(data.length >= parent.length);
        rows = validRows(data, rows);
      }
      const cells = new Float64Array(rows.length);
      const cellAt = rows.length ? readerOf(data) : Number;
      for (let i = 0; i < rows.length; i++) cells[i] = rows[i] < 0 ? NaN : cellAt(rows[i]);
      records += batch.numRows;
      return cells;
    });
    const cells = parts.length === 1 ? parts[0] : new Float64Array(lists.totals.at(-1) ?? records);
    if (parts.length > 1) parts.reduce((at, part) => (cells.set(part, at), at + part.length), 0);
    const offsets = lists.totals.length ? lists.offsets(records) : undefined;
    const column = decoder.finish({ cells, offsets, name, file });
    const warnings = [...zoneWarnings(field, name, file), ...(column.warnings ?? [])];
    return { ...column, offsets, warnings, preferred: parseFormat(format ?? '') };
  });
}

/** Opens an Arrow table. Decimals keep their scale, and text stays text whatever it looks like. */
export function openArrow(table: arrow.Table, file: string, spec: FileSpec, warnings: Diagnostic[] = []): DataFile {
  const leaves = (table.schema.fields as Field[]).flatMap((field, i) =>
    leavesOf(
      { path: [{ name: field.name, lists: 0 }], route: [i], field, format: field.metadata.get(FORMAT_KEY) },
      file,
    ),
  );
  return openLeaves(
    {
      detected: { type: 'arrow' },
      paths: leaves.map(({ path }) => path),
      length: table.numRows,
      warnings,
      read: (wanted, onProgress) =>
        wanted.map(
          ({ index, name }, i) => (onProgress?.(i / wanted.length), readLeaf(table, leaves[index], name, file)),
        ),
    },
    file,
    spec,
  );
}
