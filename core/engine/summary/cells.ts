// A cell is the records that agree in the keys. One loop adds each record to its cell, and only the cells are sorted.
import { type Rows, takeIntegers } from '../../columns/vector.ts';
import { type PlannedField, type Slot, type SortKey } from '../../planning/plan.ts';
import { type Frame } from '../frame.ts';
import { type Setting } from '../kernel/expressions.ts';
import { compileProgram, type Program } from '../kernel/program.ts';
import { sortedOrder } from '../sort.ts';
import { cellNumbers } from './cell-numbers.ts';
import { STARTS, type Subtotal, subtotalCode, SUBTOTALS } from './subtotals.ts';

/** The cells that have records, in the report's order. */
export interface Cells {
  /** The last record of each, as it was before the loop. */
  readonly lasts: Frame;
  /** Where each starts among the sorted records, then the number of records. */
  readonly starts: Rows;
  readonly subtotals: (slot: Slot, subtotal: Subtotal) => Float64Array;
}

/** A cell's entries in the table are its number of records, its last record and its subtotals. */
const [RECORDS, LAST, FIRST_SUBTOTAL] = [0, 1, 2];
/** 128 MiB of doubles. */
const MAX_ENTRIES = 1 << 24;

export function functionsOf({ functions }: PlannedField): Set<keyof typeof SUBTOTALS> {
  return new Set([...functions.values()].flat());
}

function filledCells(table: Float64Array, width: number): Int32Array {
  const places = new Int32Array(table.length / width);
  let count = 0;
  for (let at = 0; at < table.length; at += width) if (table[at + RECORDS]) places[count++] = at;
  return places.subarray(0, count);
}

/** An entry of some cells. A least or greatest value that none was found for is empty. */
function entries(table: Float64Array, places: Int32Array, entry: number): Float64Array {
  const values = new Float64Array(places.length);
  for (let i = 0; i < values.length; i++) {
    const value = table[places[i] + entry];
    values[i] = Number.isFinite(value) ? value : NaN;
  }
  return values;
}

/** Runs the instructions, which must assign no key. Undefined, with nothing run, if the fields' functions need a sort. */
export function findCells(
  instructions: Program,
  keys: readonly SortKey[],
  fields: readonly PlannedField[],
  setting: Setting,
): Cells | undefined {
  const { frame, collation } = setting;
  const wanted = fields.flatMap((field) => {
    const subtotals = new Set([...functionsOf(field)].flatMap((name) => SUBTOTALS[name]));
    return Array.from(subtotals, (subtotal) => ({ slot: field.slot, subtotal }));
  });
  const { kernel, variables } = compileProgram(instructions, setting);
  const [own, cell] = [kernel.lazy(() => table), kernel.hold('0', true)];
  const updates = wanted.map(({ slot, subtotal }, i) =>
    subtotalCode(variables, slot, subtotal, `${own}[${cell} + ${FIRST_SUBTOTAL + i}]`, frame.length),
  );
  if (updates.includes(undefined)) return undefined;
  const width = FIRST_SUBTOTAL + wanted.length;
  const numbers = cellNumbers(
    frame,
    keys.map(({ slot }) => slot),
  );
  if (!numbers || numbers.size * width > MAX_ENTRIES) return undefined;

  const table = new Float64Array(numbers.size * width);
  for (const [i, { subtotal }] of wanted.entries()) {
    const start = STARTS[subtotal];
    if (start) for (let at = FIRST_SUBTOTAL + i; at < table.length; at += width) table[at] = start;
  }
  kernel.emit(`${cell} = ${numbers.emit(kernel)} * ${width};`);
  kernel.emit([`${own}[${cell} + ${RECORDS}]++;`, `${own}[${cell} + ${LAST}] = i;`, ...updates].join('\n'));
  kernel.run(frame.length);

  const filled = filledCells(table, width);
  const unsorted = frame.take(new Int32Array(entries(table, filled, LAST)));
  const order = sortedOrder(unsorted, keys, collation);
  const places = takeIntegers(filled, order, -1);
  const starts = new Int32Array(places.length + 1);
  for (let i = 0; i < places.length; i++) starts[i + 1] = starts[i] + table[places[i] + RECORDS];
  const columns = wanted.map((_, i) => entries(table, places, FIRST_SUBTOTAL + i));
  return {
    lasts: unsorted.take(order),
    starts,
    subtotals: (slot, subtotal) =>
      columns[wanted.findIndex((each) => each.slot === slot && each.subtotal === subtotal)],
  };
}
