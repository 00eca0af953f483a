import { type Result, type Rows, type TabularLevel, take } from '../../core/index.ts';
import { type Content } from '../cells/cell.ts';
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

/** A content that has values for some groups only. A table of many rows and columns is mostly empty. */
function sparse(content: Content, groups: Rows): Content {
  return {
    ...content,
    fit(width, characters) {
      const cell = content.fit(width, characters);
      return {
        mostLines: cell.mostLines,
        lines: (group) => (positionOf(groups, group) < 0 ? 0 : cell.lines(positionOf(groups, group))),
        write(group, line, out) {
          const at = positionOf(groups, group);
          return at < 0 ? 0 : cell.write(at, line, out);
        },
      };
    },
  };
}

/** A level's printed figures by column, with the totals last, and then by function. */
export function figureContents({ cells, functions }: TabularLevel, columnCount: number, result: Result): Content[][] {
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
      sparse(contentOf({ ...each, vector: take(each.vector, own), role: each.name }, result), groups),
    );
  });
  return [...inColumns, functions.map((each) => contentOf({ ...each, role: each.name }, result))];
}
