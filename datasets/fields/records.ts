import { arrowTable, type Diagnostic, type FieldSpec, inLists, type Records, store } from '../../core/index.ts';
import { type TypedColumn } from './convert.ts';
import { describedField } from './declared.ts';

/** Puts typed columns into an Arrow table, with their field dictionary. */
export function recordsOf(
  names: readonly string[],
  columns: readonly TypedColumn[],
  length: number,
  declared: ReadonlyMap<string, FieldSpec>,
  warnings: readonly Diagnostic[],
): Records {
  return {
    table: arrowTable(
      names,
      columns.map(({ vector, field, offsets }) => inLists(store(vector, field.format), offsets)),
      length,
    ),
    fields: columns.map(({ field, warnings, offsets }, i) =>
      describedField(names[i], { ...field, warnings, dimensions: offsets?.length }, declared.get(names[i])),
    ),
    warnings: [...warnings, ...columns.flatMap((column) => column.warnings)],
  };
}
