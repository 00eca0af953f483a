import { type Path, type SystemFunction, tabularFunction, type Tree } from '../../core/index.ts';
import { type Draft, type DraftTransaction, isTrue, type Keys, list, mapping, valueAt } from '../document/draft.ts';

/** A control field or the across field, as typed. */
export interface DraftAxis {
  readonly path: Path;
  readonly keys: Keys;
  /** Written as a name alone, so that it has no keys to set. */
  readonly bare: boolean;
}

export interface DraftTable {
  readonly path: Path;
  readonly controls: readonly DraftAxis[];
  readonly across: DraftAxis;
  readonly ranges: readonly (readonly string[])[];
  readonly analyze?: string;
  readonly functions: readonly SystemFunction[];
  readonly includeZeros: boolean;
}

function textOf(tree: Tree): string | undefined {
  return typeof tree === 'string' ? tree : undefined;
}

function axisOf(tree: Tree, path: Path): DraftAxis {
  const keys = Object.entries(typeof tree === 'string' ? { field: tree } : mapping(tree));
  return {
    path,
    bare: typeof tree !== 'object',
    keys: Object.fromEntries(keys.map(([key, value]) => [key, textOf(value)])),
  };
}

export function draftTable(draft: Draft, transaction: DraftTransaction): DraftTable {
  const path = [...transaction.path, 'tabular'];
  const { control, across, ranges, analyze, functions, includeZeros } = mapping(valueAt(draft.tree, path));
  return {
    path,
    controls: list(control).map((each, i) => axisOf(each, [...path, 'control', i])),
    across: axisOf(across, [...path, 'across']),
    ranges: list(ranges).map((range) => list(range).map((end) => textOf(end) ?? '')),
    analyze: textOf(analyze),
    functions: [functions].flat().flatMap((name) => tabularFunction(textOf(name) ?? '') ?? []),
    includeZeros: isTrue(textOf(includeZeros)),
  };
}
