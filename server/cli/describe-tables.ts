import { counted, type TableDescription } from '../../core/index.ts';
import { oneLine } from './terminal.ts';

/** A database's tables, each with its columns. */
export function tablesText(path: string, tables: readonly TableDescription[]): string {
  const entries = tables.map(({ name, view, columns }) => {
    const names = columns.map(
      (column) => oneLine(`${column.name} ${column.type}`.trim()) + (column.key ? ' (key)' : ''),
    );
    return `\n${oneLine(name)}${view ? ' (view)' : ''}\n${names.map((each) => `  ${each}\n`).join('')}`;
  });
  const hint = tables.length ? 'Choose one with the key table, or here with --set table=NAME.\n' : '';
  return `${oneLine(path)}: ${counted(tables.length, 'table')}\n${hint}${entries.join('')}`;
}
