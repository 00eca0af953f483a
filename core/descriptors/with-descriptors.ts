import { type DataFile, type Field, type Records } from '../columns/catalog.ts';
import { type Filter } from '../columns/database.ts';
import { gatherValues, inLists } from '../columns/occurrences.ts';
import { arrowTable, type Column, columnAt, store } from '../columns/store.ts';
import { fault, warning } from '../diagnostics/diagnostic.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { deriveByExit } from '../exits/derive.ts';
import { type ExitHost } from '../exits/host.ts';
import { formatName } from '../values/format.ts';
import { type Descriptor, descriptorsOf } from './definitions.ts';
import { type Derived, joinParts, type Parent } from './join-parts.ts';

/** A database knows no descriptor, so a test of one may hold for any of its records. */
function withoutTestsOf(filter: Filter, names: ReadonlyMap<string, unknown>): Filter {
  if ('parts' in filter) return { ...filter, parts: filter.parts.map((part) => withoutTestsOf(part, names)) };
  if (filter.op === 'not') return { op: 'not', operand: withoutTestsOf(filter.operand, names) };
  return 'field' in filter && names.has(filter.field) ? { op: 'unknown' } : filter;
}

function phonetic({ name, parts: [{ path }], guessed }: Descriptor, { field, values }: Parent): Derived {
  if (field.format.type !== 'A')
    throw fault('type-mismatch', `${name} is phonetic, but ${field.name} is ${formatName(field.format)} and no text.`, {
      path,
    });
  const message = `The DDM does not say which field ${name} sounds like, so ${field.name} is taken. To settle that, declare it under descriptors.`;
  return { values, warnings: guessed ? [warning('descriptor-guessed', message, { path })] : [] };
}

/**
 * Adds to a file the descriptors of its DDM and its `descriptors`. Each is derived when its column is read. Throws a
 * `FanfoldError` if one is wrongly declared. `label` is what an exit's faults call the file.
 */
export function withDescriptors(file: DataFile, spec: FileSpec, exits?: ExitHost, label = 'the file'): DataFile {
  if (file.descriptors || file.unchosen || !(spec.descriptors?.length || file.derived?.length)) return file;
  const derived = descriptorsOf(file, spec);
  const byName = new Map(derived.map((each) => [each.name, each]));

  const derive = async (
    descriptor: Descriptor,
    parents: readonly Parent[],
    { table, numbers }: Records,
  ): Promise<Derived> => {
    const { name, kind, exit, format, path } = descriptor;
    if (!parents.length) {
      const message = `The DDM does not say how ${name} is made. Declare it under the file's descriptors${kind === 'hyper' ? ', with its exit' : ''}.`;
      throw fault('bad-descriptor', message, { path });
    }
    if (kind === 'phonetic') return phonetic(descriptor, parents[0]);
    if (!exit || !format) return joinParts(descriptor, parents, table.numRows);
    const values = await deriveByExit(exits, {
      exit,
      file: label,
      length: table.numRows,
      numbers,
      parents: parents.map(({ field, values }) => ({ ...values, name: field.name })),
      field: { name, format },
      place: { path: [...path, 'exit'] },
    });
    return { values, warnings: [] };
  };

  const read: DataFile['read'] = async (names, onProgress, narrowing) => {
    const stored = [...new Set(names.flatMap((name) => byName.get(name)?.parts.map(({ field }) => field) ?? name))];
    const records = await file.read(
      stored,
      onProgress,
      narrowing && { ...narrowing, filter: withoutTestsOf(narrowing.filter, byName) },
    );
    const columnOf = (name: string): { field: Field; column: Column } => {
      const at = stored.indexOf(name);
      return { field: records.fields[at], column: columnAt(records.table, at) };
    };
    const columns: { field: Field; column: Column }[] = [];
    for (const name of names) {
      const descriptor = byName.get(name);
      if (!descriptor) {
        columns.push(columnOf(name));
        continue;
      }
      const parents = descriptor.parts
        .map(({ field }) => columnOf(field))
        .map(({ field, column }): Parent => ({ field, values: gatherValues(column, field.format) }));
      const { values, warnings, dependsOnLengths } = await derive(descriptor, parents, records);
      if (dependsOnLengths && narrowing && (records.numbers ?? file.tables)) return read(names, onProgress);
      const { format, vector, offsets } = values;
      const { kind, heading, description } = descriptor;
      // It repeats with the deepest of its fields, and so prints level with that one's group.
      const groups =
        kind === 'hyper'
          ? undefined
          : parents.find(({ field }) => offsets && field.dimensions === offsets.length)?.field.groups;
      columns.push({
        field: {
          name,
          format,
          origin: 'declared',
          descriptor: kind,
          dimensions: offsets?.length,
          groups,
          heading,
          description,
          warnings,
        },
        column: inLists(store(vector, format), offsets),
      });
    }
    const fields = columns.map(({ field }) => field);
    return {
      ...records,
      table: arrowTable(
        names,
        columns.map(({ column }) => column),
        records.table.numRows,
      ),
      fields,
      warnings: [
        ...records.warnings,
        ...fields.flatMap(({ descriptor, warnings = [] }) => (descriptor ? warnings : [])),
      ],
    };
  };
  return { ...file, names: [...file.names, ...byName.keys()], descriptors: [...byName.keys()], derived, read };
}
