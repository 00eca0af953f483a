// What a cell keeps of its records, and how a group's system functions follow from that of its cells.
import { type Values } from '../../columns/occurrences.ts';
import { doubles, isTextual, type Rows } from '../../columns/vector.ts';
import { type SystemFunction } from '../../document/worksheet-codes.ts';
import { type Slot } from '../../planning/plan.ts';
import { type Collation } from '../../values/collation.ts';
import { MAX_SAFE } from '../../values/decimal.ts';
import { type Format, isNumeric } from '../../values/format.ts';
import { holdsIntegers, isEmpty } from '../kernel/holding.ts';
import { type Variables } from '../kernel/variables.ts';
import { applyFunction, COUNT, means } from '../system-functions.ts';

/** `present` counts the values that are not empty, and `filled` those that are not zero either. */
export type Subtotal = 'sum' | 'present' | 'filled' | 'least' | 'leastFilled' | 'most';

/** `CNT` needs only the number of records, and `OLD` the last of them. */
export const SUBTOTALS: Readonly<Record<SystemFunction, readonly Subtotal[]>> = {
  CNT: [],
  OLD: [],
  SUM: ['sum'],
  TOT: ['sum'],
  AVG: ['sum', 'present'],
  NAVG: ['sum', 'filled'],
  NCNT: ['filled'],
  MIN: ['least'],
  NMIN: ['leastFilled'],
  MAX: ['most'],
};

/** What a subtotal is before its first value, unless that is 0. */
export const STARTS: Partial<Record<Subtotal, number>> = { least: Infinity, leastFilled: Infinity, most: -Infinity };

/**
 * The code that takes a record's value into a subtotal. Undefined if a double would not hold it exactly, or if the
 * order of the records could change it, as it can with floats.
 */
export function subtotalCode(
  variables: Variables,
  slot: Slot,
  subtotal: Subtotal,
  into: string,
  records: number,
): string | undefined {
  const isCount = subtotal === 'present' || subtotal === 'filled';
  if (!isCount && !holdsIntegers(slot.format)) return undefined;
  const coded = isTextual(slot.format) ? variables.coded(slot) : undefined;
  if (coded) return `if (${coded.code} !== 0) ${into}++;`;
  const variable = variables.read(slot);
  const { code, holding, bound } = variable;
  const present = `!(${isEmpty(variable)})`;
  const filled = isNumeric(slot.format) ? code : present;
  if (isCount) return `if (${subtotal === 'present' ? present : filled}) ${into}++;`;
  if (holding !== 'double') return undefined;
  if (subtotal === 'sum') return bound * BigInt(records) > MAX_SAFE ? undefined : `if (${present}) ${into} += ${code};`;
  const better = `${code} ${subtotal === 'most' ? '>' : '<'} ${into}`;
  return `if (${better}${subtotal === 'leastFilled' ? ` && ${filled}` : ''}) ${into} = ${code} + 0;`;
}

/** A function of a field for groups of cells, which `starts` gives. */
export function fromSubtotals(
  name: Exclude<SystemFunction, 'CNT' | 'OLD'>,
  subtotals: (subtotal: Subtotal) => Float64Array,
  { format, starts, collation, legacy }: { format: Format; starts: Rows; collation: Collation; legacy?: boolean },
): Values {
  const over = (own: SystemFunction, subtotal: Subtotal, as = format): Values =>
    applyFunction(own, { format: as, vector: doubles(subtotals(subtotal)) }, starts, collation, legacy);
  const [first, count] = SUBTOTALS[name];
  if (name === 'NCNT') return { ...over('SUM', first, COUNT), format: COUNT };
  if (name !== 'AVG' && name !== 'NAVG') return over(name, first);
  return means(over('SUM', first), over('SUM', count, COUNT).vector.values as Float64Array, format, legacy);
}
