import { type Arithmetic, readArithmetic } from '../../core/index.ts';
import { type DraftRow } from './draft.ts';
import { type Edit, set } from './edits.ts';

export function arithmeticOf({ keys }: DraftRow): Arithmetic[] {
  const read = readArithmetic(keys.arithmetic ?? '');
  return 'problem' in read ? [] : read;
}

/** The numbers of the calculations that the rows take part in, in the order in which they run. */
export function calculationsOf(rows: readonly DraftRow[]): number[] {
  return [...new Set(rows.flatMap(arithmeticOf).map(({ calculation }) => calculation))].sort((a, b) => a - b);
}

/** A row's operators in one calculation, such as `+=`. */
export function partIn(row: DraftRow, calculation: number): string {
  const operators = arithmeticOf(row).flatMap((each) => (each.calculation === calculation ? each.operator : []));
  return operators.sort((a, b) => Number(a === '=') - Number(b === '=')).join('');
}

/** Gives a row its part in a calculation. That has one result, so another row may have to give it up. */
export function withPart(rows: readonly DraftRow[], row: DraftRow, calculation: number, operators: string): Edit[] {
  const write = (each: DraftRow, own: string): Edit => {
    const code = [...new Set([...calculationsOf([each]), calculation])]
      .sort((a, b) => a - b)
      .flatMap((number) =>
        [...(number === calculation ? own : partIn(each, number))].map((sign) => sign + (number || '')),
      );
    return set([...each.path, 'arithmetic'], code.join('') || undefined);
  };
  const ousted = rows.filter(
    (each) => each !== row && operators.includes('=') && partIn(each, calculation).includes('='),
  );
  return [write(row, operators), ...ousted.map((each) => write(each, partIn(each, calculation).replaceAll('=', '')))];
}
