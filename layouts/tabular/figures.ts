import { type Result, type Rows, type TabularLevel, take } from '../../core/index.ts';
import { type Content, indexedBy } from '../cells/cell.ts';
import { contentOf } from '../cells/printer.ts';

/** Where `wanted` is in an ascending list, or -1. */
function positionOf(list: Rows, wanted: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return list[low] === wanted ? low : -1;
}

/** A level's printed figures by column, with the totals last, and then by function. */
export function figureContents({ cells, functions }: TabularLevel, columnCount: number, result: Result): Content[][] {
  // A table of many rows and columns is mostly empty, so each column lists the groups that it has.
  const columns = Array.from({ length: columnCount }, () => ({ cells: [] as number[], groups: [] as number[] }));
  for (let group = 0; group + 1 < cells.starts.length; group++) {
    for (let cell = cells.starts[group]; cell < cells.starts[group + 1]; cell++) {
      columns[cells.columns[cell]].cells.push(cell);
      columns[cells.columns[cell]].groups.push(group);
    }
  }
  const inColumns = columns.map((column) => {
    const [own, groups] = [Int32Array.from(column.cells), Int32Array.from(column.groups)];
    return cells.functions.map((each) =>
      indexedBy(contentOf({ ...each, vector: take(each.vector, own), role: each.name }, result), (group) =>
        positionOf(groups, group),
      ),
    );
  });
  return [...inColumns, functions.map((each) => contentOf({ ...each, role: each.name }, result))];
}
