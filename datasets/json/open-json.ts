import { type Details, fault } from '../../core/index.ts';
import { copiedBytes, toUtf8 } from '../csv/encoding.ts';
import { type LeafColumn, openLeaves, type WantedLeaf } from '../fields/open-leaves.ts';
import { type Opener } from '../open-bytes.ts';
import { JsonRecords, JsonShape } from './records.ts';
import { findTable } from './tables.ts';
import { leafColumn } from './value-types.ts';

/** Opens JSON or JSON Lines. Any record may bring a new key, so the whole file is looked through at once. */
export const openJson: Opener = ({ bytes: content, name: file }, spec) => {
  const { bytes, encoding, warnings } = toUtf8(content, file, spec.encoding);
  const table = findTable(bytes, file, spec.table);
  const records = new JsonRecords(bytes, file, table, spec.header);
  const { root, length, header } = records;
  // Without a record there are no keys, and the report should still run.
  if (!length && !header) for (const { name } of spec.fields ?? []) new JsonShape(root, name);
  const leaves = root.leaves() as JsonShape[];
  if (!leaves.length) {
    const message = 'The file has no records with any key. If it may be empty, list its fields under fields.';
    throw fault('empty-file', message, { file });
  }

  const read = (wanted: readonly WantedLeaf[], onProgress?: (share: number) => void): LeafColumn[] => {
    const shapes = wanted.map(({ index }) => leaves[index]);
    const mixed = shapes.filter(({ hasWords }, i) => hasWords && (wanted[i].declared?.type ?? 'A') !== 'A');
    const fillings = records.fill(shapes, new Set(spec.decimal === ',' ? mixed : []), onProgress);
    return shapes.map((shape, i) =>
      leafColumn(fillings.column(shape, length), shape, wanted[i].declared !== undefined),
    );
  };
  const placeOf = (record: number): Details => records.scanner.place(records.starts.values[record]);
  const detected = {
    type: table.lines ? 'jsonl' : 'json',
    encoding,
    ...(table.name !== undefined && { table: table.name }),
    ...(header !== undefined && { header }),
  };
  const opened = openLeaves(
    {
      detected,
      choices: table.choices && { table: table.choices },
      paths: leaves.map(({ path }) => path),
      length,
      warnings: [...warnings, ...table.warnings, ...records.warnings],
      placeOf,
      read,
    },
    file,
    spec,
  );
  return { ...opened, heldBytes: copiedBytes(content, bytes) + records.starts.values.byteLength };
};
