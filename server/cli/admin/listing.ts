import { Option } from 'commander';
import { print } from '../print.ts';

export interface ListFlags {
  readonly format?: 'text' | 'json';
}

type Cell = string | number | boolean | null | undefined | readonly string[];

export function listFormat(): Option {
  return new Option('--format <FORMAT>', 'how to show it (default: text)').choices(['text', 'json']);
}

/** A user's text must not steer the terminal, or pass for another line. */
function shown(cell: Cell): string {
  if (typeof cell === 'boolean') return cell ? 'yes' : '';
  return (typeof cell === 'object' && cell ? cell.join(', ') : String(cell ?? '')).replace(/\p{Cc}+/gu, ' ');
}

export async function printJson(value: unknown): Promise<void> {
  await print(`${JSON.stringify(value, null, 2)}\n`);
}

/** As JSON the rows are whole; as text they are the `columns`, by their headings. */
export async function printList<T>(
  rows: readonly T[],
  columns: Readonly<Record<string, (row: T) => Cell>>,
  { format }: ListFlags,
): Promise<void> {
  if (format === 'json') return printJson(rows);
  if (!rows.length) return say('There are none.');
  const lines = [Object.keys(columns), ...rows.map((row) => Object.values(columns).map((cell) => shown(cell(row))))];
  const widths = lines[0].map((_, n) => lines.reduce((most, line) => Math.max(most, line[n].length), 0));
  await print(
    lines
      .map(
        (line) =>
          `${line
            .map((cell, n) => cell.padEnd(widths[n]))
            .join('  ')
            .trimEnd()}\n`,
      )
      .join(''),
  );
}

export async function say(line: string): Promise<void> {
  await print(`${shown(line)}\n`);
}
