import { type DataFile, decimalText, fault, type FileSpec, floatDecimal } from '../../core/index.ts';
import { isEmptyMark } from '../fields/spelling.ts';
import { type LooseColumn, openColumns } from './open-columns.ts';

/** What is needed of an Arquero table. Its filter and order are respected. */
export interface ArqueroTable {
  columnNames(): string[];
  numRows(): number;
  array(name: string): ArrayLike<unknown>;
}

function textOf(value: unknown): string | undefined {
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString().slice(0, -1);
  if (typeof value === 'number') {
    const decimal = Number.isFinite(value) ? floatDecimal(value) : undefined;
    // A number that needs all of a double's digits was measured or computed, not typed: it is a float.
    if (
      decimal &&
      decimal.scale <= 15 &&
      (decimal.scale === 0 ? Number.isSafeInteger(value) : String(decimal.units).length <= 15)
    ) {
      return decimalText(decimal.units, decimal.scale);
    }
    return decimal && value.toExponential();
  }
  return typeof value === 'string' || typeof value === 'bigint' || typeof value === 'boolean'
    ? String(value)
    : undefined;
}

function looseColumn(table: ArqueroTable, name: string, file: string): LooseColumn {
  const values = Array.from(table.array(name));
  return {
    format: values.some((value) => typeof value === 'string' && !isEmptyMark(value.trim())) ? { type: 'A' } : undefined,
    texts: () =>
      values.map((value, row) => {
        const text = textOf(value);
        if (text !== undefined) return text;
        throw fault(
          'bad-data',
          `In record ${row + 1}, ${name} is neither text, a finite number, a date nor a boolean.`,
          { file },
        );
      }),
  };
}

/** Opens an Arquero table. A number counts as the decimal that JavaScript prints for it, and a `Date` as UTC. */
export function openArquero(table: ArqueroTable, file: string, spec: FileSpec): DataFile {
  const names = table.columnNames();
  return openColumns(
    { type: 'arquero', names, length: table.numRows(), column: (index) => looseColumn(table, names[index], file) },
    file,
    spec,
  );
}
