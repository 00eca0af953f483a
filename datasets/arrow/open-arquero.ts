import { type DataFile, decimalText, fault, type FileSpec, floatDecimal, grouped } from '../../core/index.ts';
import { MAX_NESTING, tooDeep } from '../fields/nesting.ts';
import { type LeafColumn, openLeaves, type WantedLeaf } from '../fields/open-leaves.ts';
import { Fillings, Shape } from '../fields/shape.ts';
import { isEmptyMark } from '../fields/spelling.ts';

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

const isNested = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Date);

/** A list's items. A map is a list of records with a key and a value. */
function itemsOf(value: unknown): Iterable<unknown> | undefined {
  if (value instanceof Map) return Array.from(value as Map<unknown, unknown>, ([key, value]) => ({ key, value }));
  return isNested(value) && Symbol.iterator in value ? (value as Iterable<unknown>) : undefined;
}

function survey(shape: Shape, value: unknown, lists: number, depth: number, file: string): void {
  if (!isNested(value)) {
    shape.hasScalars ||= value !== null && value !== undefined;
    return;
  }
  if (depth > MAX_NESTING) throw tooDeep({ file });
  const items = itemsOf(value);
  if (items) shape.lists = Math.max(shape.lists, lists + 1);
  for (const item of items ?? []) survey(shape, item, lists + 1, depth + 1, file);
  for (const [name, member] of items ? [] : Object.entries(value))
    survey(shape.members.get(name) ?? new Shape(shape, name), member, 0, depth + 1, file);
}

function readLeaf(values: ArrayLike<unknown>, leaf: Shape, name: string, file: string): LeafColumn {
  const fillings = new Fillings([leaf]);
  let [record, hasWords] = [0, false];
  const fill = (step: number, value: unknown, dimension: number, place: number): void => {
    const shape = leaf.ancestry[step][1];
    const filling = fillings.get(shape);
    if (value === null || value === undefined || !filling) return;
    if (dimension < shape.lists) {
      for (const item of itemsOf(value) ?? [value])
        fill(step, item, dimension + 1, filling.lists.add(dimension, place));
    } else if (isNested(value)) {
      const key = leaf.ancestry.at(step + 1)?.[0];
      if (key !== undefined && Object.hasOwn(value, key))
        fill(step + 1, (value as Record<string, unknown>)[key], 0, place);
    } else if (filling.texts) {
      const text = textOf(value);
      if (text === undefined) {
        const message = `In record ${grouped(record + 1)}, ${name} is neither text, a finite number, a date nor a boolean.`;
        throw fault('bad-data', message, { file });
      }
      hasWords ||= typeof value === 'string' && !isEmptyMark(value.trim());
      filling.codes.set(place, filling.texts.ofString(text));
    }
  };
  for (; record < values.length; record++) fill(0, values[record], 0, record);
  return { ...fillings.column(leaf, values.length), format: hasWords ? { type: 'A' } : undefined };
}

/** Opens an Arquero table. A number counts as the decimal that JavaScript prints for it, and a `Date` as UTC. */
export function openArquero(table: ArqueroTable, file: string, spec: FileSpec): DataFile {
  const root = new Shape();
  for (const name of table.columnNames()) {
    const [shape, values] = [new Shape(root, name), table.array(name)];
    for (let record = 0; record < values.length; record++) survey(shape, values[record], 0, 1, file);
  }
  const leaves = root.leaves();
  const read = (wanted: readonly WantedLeaf[]): LeafColumn[] =>
    wanted.map(({ index, name }) => readLeaf(table.array(leaves[index].path[0].name), leaves[index], name, file));
  const paths = leaves.map(({ path }) => path);
  return openLeaves({ detected: { type: 'arquero' }, paths, length: table.numRows(), read }, file, spec);
}
