import { fault, grouped, type Result, spreadOccurrences, type TableColumn, tableOf } from '../../core/index.ts';
import { firstOccurrence } from '../cells/occurrences.ts';

/** Columns that one repeating field may spread over, and the values in all of them. */
export const [MAX_SPREAD_COLUMNS, MAX_SPREAD_VALUES] = [10_000, 200_000_000];

/** A result for a format without lists: each occurrence is a column, such as `LANG(2)` or `BONUS(2,1)`. */
export function flatTableOf(result: Result): { columns: TableColumn[]; length: number } {
  const { columns, length } = tableOf(result);
  const spread = (column: TableColumn): TableColumn[] => {
    const own: TableColumn[] = [];
    for (const { subscripts, vector } of spreadOccurrences(column)) {
      const numbers = subscripts.map((n, dimension) => firstOccurrence(column.field, dimension) + n - 1);
      own.push({ ...column, vector, offsets: undefined, name: `${column.name}(${numbers.join()})` });
      if (own.length <= Math.min(MAX_SPREAD_COLUMNS, MAX_SPREAD_VALUES / length)) continue;
      const message = `${column.name} has too many occurrences to give each a column: more than ${grouped(own.length - 1)}. Write JSON instead.`;
      throw fault('limit', message, { path: column.field.path });
    }
    return own;
  };
  return { length, columns: columns.flatMap((column) => (column.offsets ? spread(column) : [column])) };
}
