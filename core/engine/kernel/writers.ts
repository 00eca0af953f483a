import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { type Values } from '../../columns/occurrences.ts';
import { doubles, integers, type Vector } from '../../columns/vector.ts';
import { type Slot } from '../../planning/plan.ts';
import { checkItems } from '../frame.ts';
import { type Holding, type Variable } from './holding.ts';
import { type Kernel } from './kernel.ts';
import { type List } from './lists.ts';

/** Gives the values of the records that were kept, once the loop has run. */
export type Written<T> = (count: number) => T;

/** Emits the writing of an integer for each record that is kept. `most` is missing where records can multiply. */
export function writeIntegers(kernel: Kernel, code: string, most?: number): Written<Int32Array> {
  const values = most === undefined ? [] : new Int32Array(most);
  kernel.emit(`${kernel.parameter(values)}[kept] = ${code};`);
  return (count) => (Array.isArray(values) ? Int32Array.from(values) : values.subarray(0, count));
}

function writeVector(kernel: Kernel, { code, holding }: Variable, most?: number): Written<Vector> {
  if (holding === 'wide') {
    const values: (bigint | null)[] = [];
    kernel.emit(`${kernel.parameter(values)}.push(${code});`);
    return () => integers(values);
  }
  if (holding === 'string') {
    const builder = new DictionaryBuilder();
    const codes = writeIntegers(kernel, `${kernel.parameter(builder)}.code(${code})`, most);
    return (count) => ({ kind: 'text', values: codes(count), dictionary: builder.finish() });
  }
  const values = most === undefined ? [] : new Float64Array(most);
  // Adding zero turns -0 into 0.
  kernel.emit(`${kernel.parameter(values)}[kept] = ${code} + 0;`);
  return (count) => doubles(Array.isArray(values) ? Float64Array.from(values) : values.subarray(0, count));
}

function vectorOfItems(items: readonly unknown[], holding: Holding): Vector {
  if (holding === 'wide') return integers(items as (bigint | null)[]);
  if (holding === 'double') return doubles(new Float64Array(items as number[]).map((value) => value + 0));
  const builder = new DictionaryBuilder();
  const values = Int32Array.from(items as string[], (text) => builder.code(text));
  return { kind: 'text', values, dictionary: builder.finish() };
}

/** Emits the writing of a local variable for each record that is kept. */
export function writeValues(kernel: Kernel, slot: Slot, variable: Variable, most?: number): Written<Values> {
  const { format, dimensions } = slot;
  if (!dimensions) {
    const vector = writeVector(kernel, variable, most);
    return (count) => ({ format, vector: vector(count) });
  }
  const items: unknown[] = [];
  const offsets = Array.from({ length: dimensions }, () => [0]);
  const append = (list: List, dimension = 0): void => {
    const isInnermost = dimension === dimensions - 1;
    checkItems(items.length + list.length, slot);
    for (const item of list) {
      if (isInnermost) items.push(item);
      else append(item as List, dimension + 1);
    }
    offsets[dimension].push(isInnermost ? items.length : offsets[dimension + 1].length - 1);
  };
  kernel.emit(`${kernel.parameter(append)}(${variable.code});`);
  return () => ({
    format,
    vector: vectorOfItems(items, variable.holding),
    offsets: offsets.map((own) => Int32Array.from(own)),
  });
}
