import { type Placed } from '../../columns/placed.ts';
import { type Kernel } from './kernel.ts';

/** Emits the reading of a record's integer, which is NaN if it is empty, or of its text's code. */
export function emitPlaced(kernel: Kernel, { values, rows, valid, hasGaps, dictionary }: Placed): string {
  const row = rows ? kernel.hold(`${kernel.parameter(rows)}[i]`) : 'i';
  const tests = [
    ...(hasGaps ? [`${row} >= 0`] : []),
    ...(valid ? [`${kernel.parameter(valid)}[${row} >> 3] & (1 << (${row} & 7))`] : []),
  ];
  const value = `${kernel.parameter(values)}[${row}]`;
  return kernel.hold(tests.length ? `${tests.join(' && ')} ? ${value} : ${dictionary ? 0 : NaN}` : value);
}
