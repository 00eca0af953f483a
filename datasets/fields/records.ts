import {
  arrowTable,
  type Column,
  type Diagnostic,
  type FieldSpec,
  inLists,
  type Records,
  store,
} from '../../core/index.ts';
import { type TypedColumn } from './convert.ts';
import { describedField } from './declared.ts';

/** A column that its reader has already put into an Arrow array. */
export type StoredColumn = Omit<TypedColumn, 'vector'> & { readonly column: Column };

/** Puts typed columns into an Arrow table, with their field dictionary. */
export function recordsOf(
  names: readonly string[],
  columns: readonly (TypedColumn | StoredColumn)[],
  length: number,
  declared: ReadonlyMap<string, FieldSpec>,
  warnings: readonly Diagnostic[],
): Records {
  return {
    table: arrowTable(
      names,
      columns.map((each) =>
        inLists('column' in each ? each.column : store(each.vector, each.field.format), each.offsets),
      ),
      length,
    ),
    fields: columns.map(({ field, warnings, offsets }, i) =>
      describedField(names[i], { ...field, warnings, dimensions: offsets?.length }, declared.get(names[i])),
    ),
    warnings: [...warnings, ...columns.flatMap((column) => column.warnings)],
  };
}
