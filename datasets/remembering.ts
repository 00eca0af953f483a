import {
  arrowTable,
  type Column,
  columnAt,
  type DataFile,
  type Diagnostic,
  type Field,
  type Records,
} from '../core/index.ts';

/** A file that decodes each column only once, for a host that runs it again and again. */
export function remembering(file: DataFile, onDecoded?: (column: Column) => void): DataFile {
  const columns = new Map<string, { field: Field; column: Column }>();
  let whole: { length: number; warnings: readonly Diagnostic[] } | undefined;
  const read = async (names: readonly string[], onProgress?: (share: number) => void): Promise<Records> => {
    const unread = names.filter((name) => !columns.has(name));
    if (unread.length || !whole) {
      const { table, fields, warnings } = await file.read(unread, onProgress);
      fields.forEach((field, i) => columns.set(unread[i], { field, column: columnAt(table, i) }));
      fields.forEach((_, i) => onDecoded?.(columnAt(table, i)));
      whole = {
        length: table.numRows,
        warnings: warnings.filter((each) => !fields.some((field) => field.warnings?.includes(each))),
      };
    }
    const wanted = names.flatMap((name) => columns.get(name) ?? []);
    const fields = wanted.map(({ field }) => field);
    const table = arrowTable(
      names,
      wanted.map(({ column }) => column),
      whole.length,
    );
    return { table, fields, warnings: [...whole.warnings, ...fields.flatMap((field) => field.warnings ?? [])] };
  };
  return { ...file, read };
}
