import { Matches, type Placed } from '../../columns/placed.ts';
import { type Kernel } from './kernel.ts';

/** The code of a record's row, which is -1 if it has none. */
export function rowCode(kernel: Kernel, rows: Placed['rows']): string {
  if (!rows) return 'i';
  return kernel.first(rows, () => {
    if (!(rows instanceof Matches)) return `${kernel.parameter(rows)}[i]`;
    const { key, table, least } = rows;
    if (key.dictionary) return `${kernel.parameter(table)}[${placedCode(kernel, key)}]`;
    const digit = kernel.first(key, () => `${placedCode(kernel, key)} - ${kernel.parameter(least)} + 1`);
    return `${digit} > 0 && ${digit} < ${kernel.parameter(table.length)} ? ${kernel.parameter(table)}[${digit} | 0] : -1`;
  });
}

/** The code of a record's integer, which is NaN if it is empty, or of its text's code. */
export function placedCode(kernel: Kernel, { values, rows, valid, hasGaps, dictionary }: Placed): string {
  const row = rowCode(kernel, rows);
  const tests = [
    ...(hasGaps ? [`${row} >= 0`] : []),
    ...(valid ? [`${kernel.parameter(valid)}[${row} >> 3] & (1 << (${row} & 7))`] : []),
  ];
  const value = `${kernel.parameter(values)}[${row}]`;
  return tests.length ? `(${tests.join(' && ')} ? ${value} : ${dictionary ? 0 : NaN})` : value;
}
