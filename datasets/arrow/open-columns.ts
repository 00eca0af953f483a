import {
  type DataFile,
  type Diagnostic,
  DictionaryBuilder,
  type FileSpec,
  type Format,
  warning,
  withoutTrailingBlanks,
} from '../../core/index.ts';
import { typeColumn, type TypedColumn } from '../fields/convert.ts';
import { declaredFields, distinctNames } from '../fields/declared.ts';
import { longestText } from '../fields/infer.ts';
import { recordsOf } from '../fields/records.ts';

/** Another program's column: each value as text, and the format that its type implies, if any. */
export interface LooseColumn {
  readonly format?: Format;
  readonly warnings?: readonly Diagnostic[];
  texts(): Iterable<string>;
}

export interface LooseTable {
  readonly type: string;
  readonly names: readonly string[];
  readonly length: number;
  column(index: number): LooseColumn;
}

/** Opens a table in memory. Values pass through text, so declared formats mean the same as for CSV. */
export function openColumns(table: LooseTable, file: string, spec: FileSpec): DataFile {
  const { names, changes } = distinctNames(table.names);
  const declared = declaredFields(names, spec);
  const typed = (name: string): TypedColumn => {
    const column = table.column(names.indexOf(name));
    const builder = new DictionaryBuilder();
    const values = Int32Array.from(column.texts(), (text) => builder.code(withoutTrailingBlanks(text)));
    const texts = { kind: 'text', values, dictionary: builder.finish() } as const;
    const own = declared.get(name)?.format;
    const format =
      own ??
      (column.format?.type === 'A'
        ? { type: 'A', length: column.format.length ?? (longestText(texts.dictionary) || undefined) }
        : column.format);
    const result = typeColumn({
      name,
      texts,
      declared: format,
      spelling: column.format?.type === 'A' ? spec : {},
      placeOf: () => ({ file }),
    });
    return {
      field: own || !format ? result.field : { format, origin: 'inferred' },
      vector: result.vector,
      warnings: [...(column.warnings ?? []), ...result.warnings],
    };
  };
  const warnings = changes.map((change) => warning('renamed-field', `In the table, ${change}.`, { file }));
  return {
    names,
    detected: { type: table.type },
    read: (wanted) =>
      new Promise((resolve) => resolve(recordsOf(wanted, wanted.map(typed), table.length, declared, warnings))),
  };
}
