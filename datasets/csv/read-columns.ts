import { fault, grouped, isDecimal } from '../../core/index.ts';
import { type TextColumn as UntypedColumn, typeColumn, type TypedColumn } from '../fields/convert.ts';
import { type StoredColumn } from '../fields/records.ts';
import { BlockScanner } from './block-scanner.ts';
import { type Dialect } from './dialect.ts';
import { hasIsoDates, IsoColumn } from './iso-column.ts';
import { NumberColumn } from './number-column.ts';
import { placeAt } from './scanner.ts';
import { TextColumn } from './text-column.ts';
import { hasTimestamps, TimeColumn } from './time-column.ts';

/** Short lines under a wide header would otherwise make a small file fill the memory. */
const MAX_MISSING_FIELDS = 50_000_000;

export type ColumnSource = Omit<UntypedColumn, 'texts'>;
type Builder = NumberColumn | IsoColumn | TimeColumn | TextColumn;
/** The ways that are left to read a column, the fastest first. The last, as text, never gives up. */
type Ways = ((capacity: number) => Builder)[];

export function scannerOf({ text, start, names }: Dialect, columns: readonly number[]): BlockScanner {
  return new BlockScanner(text, start, names.length, columns);
}

function waysOf({ sample, spelling, padded }: Dialect, column: number, { declared }: ColumnSource): Ways {
  const ways: Ways = [];
  const mayBe = (type: 'D' | 'T'): boolean => !declared || declared.type === type;
  if (hasIsoDates(sample, column))
    for (const type of (['D', 'T'] as const).filter(mayBe)) ways.push((size) => new IsoColumn(size, type, declared));
  if (mayBe('T') && hasTimestamps(sample, column))
    ways.push((size) => new TimeColumn(size, spelling, declared !== undefined));
  else if (declared ? isDecimal(declared) : !ways.length)
    ways.push((size) => new NumberColumn(size, spelling, declared));
  return [...ways, (size) => new TextColumn(size, padded)];
}

/**
 * One pass over the file. A builder that gives up in the first block makes way for the next. If one gives up later, its
 * column is missing from the result, and needs another pass.
 */
function scan(
  dialect: Dialect,
  waysByColumn: ReadonlyMap<number, Ways>,
  onProgress?: (share: number) => void,
): { builders: Map<number, Builder>; length: number; scanner: BlockScanner } {
  const { bytes } = dialect.text;
  const scanner = scannerOf(dialect, [...waysByColumn.keys()]);
  let length = scanner.next();
  // A field that is there takes at least a byte.
  const most = (bytes.length + MAX_MISSING_FIELDS) / scanner.width;
  const expected = (1.05 * length * (bytes.length - dialect.start)) / Math.max(1, scanner.at - dialect.start);
  const capacity = Math.ceil(Math.min(most, expected));
  const builders = new Map<number, Builder>();
  for (const [column, ways] of waysByColumn)
    while (!builders.has(column)) {
      const builder = ways.splice(0, 1)[0](capacity);
      if (builder.add(bytes, scanner, column, length)) builders.set(column, builder);
    }
  if (length) onProgress?.(scanner.at / bytes.length);
  for (let records; (records = scanner.next()); length += records) {
    if (length > most) {
      const message = `Lines shorter than the header leave out more than the limit of ${grouped(MAX_MISSING_FIELDS)} fields. This is the first.`;
      throw fault('limit', message, placeAt(dialect.text, scanner.short.first));
    }
    for (const [column, builder] of builders)
      if (!builder.add(bytes, scanner, column, records)) builders.delete(column);
    onProgress?.(scanner.at / bytes.length);
  }
  return { builders, length, scanner };
}

/** Reads some columns, most often in one pass. The scanner has been through every line. */
export function readColumns(
  dialect: Dialect,
  columns: readonly number[],
  sourceOf: (column: number) => ColumnSource,
  onProgress?: (share: number) => void,
): { all: (TypedColumn | StoredColumn)[]; length: number; scanner: BlockScanner } {
  const unread = new Map(columns.map((column) => [column, waysOf(dialect, column, sourceOf(column))]));
  const read = new Map<number, TypedColumn | StoredColumn>();
  for (;;) {
    const { builders, length, scanner } = scan(dialect, unread, onProgress);
    for (const [column, builder] of builders) {
      const source = sourceOf(column);
      const done =
        builder instanceof TextColumn ? typeColumn({ ...source, texts: builder.finish() }) : builder.finish(source);
      if (!done) continue;
      read.set(column, done);
      unread.delete(column);
    }
    if (!unread.size) return { all: columns.flatMap((column) => read.get(column) ?? []), length, scanner };
  }
}
