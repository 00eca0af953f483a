// Stored records as a file that the engine reads.
import {
  arrowTable,
  type ChangeableFile,
  type Column,
  type DataFile,
  fault,
  type Field,
  type Format,
  type Records,
  store,
  type StoredField,
  type Vector,
  vectorOf,
} from '../../core/index.ts';
import { columnOfBlocks } from './block-column.ts';
import { damaged } from './block.ts';
import { type Blocks } from './blocks.ts';
import { countOf, type State } from './head.ts';
import { storedFields } from './layout.ts';
import { stampText } from './locate.ts';

function fieldOf({ name, format, key, unique, heading, mask, description }: StoredField): Field {
  return { name, format, origin: 'declared', key: key || unique, heading, mask, description };
}

export function columnsOf(layout: readonly { name: string }[], names: readonly string[]): number[] {
  return names.map((name) => {
    const column = layout.findIndex((field) => field.name === name);
    if (column < 0) throw fault('unknown-field', `The file has no field ${name}.`);
    return column;
  });
}

/** A file whose columns are made when they are asked for. */
function fileOfColumns(
  layout: readonly StoredField[],
  length: number,
  columnAt: (column: number, format: Format) => Promise<Column>,
): DataFile {
  const read = async (names: readonly string[], onProgress?: (share: number) => void): Promise<Records> => {
    const wanted = columnsOf(layout, names);
    const columns: Column[] = [];
    for (const column of wanted) {
      const made = await columnAt(column, layout[column].format);
      if (made.length !== length) throw damaged();
      columns.push(made);
      onProgress?.(columns.length / wanted.length);
    }
    const fields = wanted.map((column) => fieldOf(layout[column]));
    return { table: arrowTable(names, columns, length), fields, warnings: [] };
  };
  return { names: layout.map(({ name }) => name), detected: {}, read };
}

export function fileOfVectors(
  layout: readonly StoredField[],
  length: number,
  vectorAt: (column: number) => Vector | Promise<Vector>,
): DataFile {
  return fileOfColumns(layout, length, async (column, format) => store(await vectorAt(column), format));
}

export function fileOfState(blocks: Blocks, { fields, segments }: State): DataFile {
  return fileOfColumns(storedFields(fields), countOf({ segments }), async (column, format) =>
    segments.length
      ? columnOfBlocks(await blocks.bytes(segments.map(({ columns }) => columns[column])), format)
      : store(vectorOf([], format), format),
  );
}

/** The ids and stamps are decoded once, however many calls ask for some of them. */
export function marking(blocks: Blocks, { segments }: State): ChangeableFile['marks'] {
  let all: Promise<Float64Array[]> | undefined;
  return async (rows) => {
    all ??= Promise.all((['ids', 'stamps'] as const).map((part) => blocks.numbers(segments.map((each) => each[part]))));
    const [ids, stamps] = await all;
    return {
      ids: Array.from(rows, (row) => String(ids[row])),
      stamps: Array.from(rows, (row) => stampText(stamps[row])),
    };
  };
}
