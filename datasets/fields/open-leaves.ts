import {
  type DataFile,
  type Details,
  type Diagnostic,
  FanfoldError,
  type FileSpec,
  type Format,
  formatName,
  grouped,
  mapDistinct,
  store,
  type TextVector,
  valueText,
  type Vector,
  warning,
} from '../../core/index.ts';
import { typeColumn, type TypedColumn } from './convert.ts';
import { declaredFields, distinctNames } from './declared.ts';
import { textFormat } from './infer.ts';
import {
  checkValueCount,
  fileGroups,
  groupsOf,
  leafNames,
  MAX_LEAVES,
  recordOf,
  type Step,
  tooManyLeaves,
} from './nesting.ts';
import { recordsOf, type StoredColumn } from './records.ts';
import { type Spelling } from './spelling.ts';

/** A leaf's values as its source has them. */
export interface LeafColumn {
  /** Missing for texts of plain numbers or ISO times, whose format is inferred. */
  readonly format?: Format;
  /** The format that the source wants them in, unless the notebook declares one. */
  readonly preferred?: Format;
  readonly vector: Vector;
  readonly offsets?: readonly Int32Array[];
  readonly textBecause?: string;
  readonly warnings?: readonly Diagnostic[];
}

export interface WantedLeaf {
  /** Its position in `LeafSource.paths`. */
  readonly index: number;
  readonly name: string;
  readonly declared?: Format;
}

/** Records whose values have types of their own, and may nest. */
export interface LeafSource extends Pick<DataFile, 'detected' | 'choices'> {
  readonly paths: readonly (readonly Step[])[];
  readonly length: number;
  readonly warnings?: readonly Diagnostic[];
  readonly placeOf?: (record: number) => Details;
  read(wanted: readonly WantedLeaf[], onProgress?: (share: number) => void): Iterable<LeafColumn>;
}

const TEXT: Format = { type: 'A' };
const PLAIN: Spelling = { decimal: '.' };

/** `typeColumn` numbers values, and a repeating field has several of them to a record. */
function byRecord(thrown: unknown, { offsets }: LeafColumn): unknown {
  if (!offsets || !(thrown instanceof FanfoldError)) return thrown;
  const record = (item: string): string => grouped(recordOf(Number(item.replaceAll(',', '')) - 1, offsets) + 1);
  return new FanfoldError(
    thrown.diagnostics.map((each) => ({ ...each, message: each.message.replace(/(?<=^In record )[\d,]*\d/, record) })),
  );
}

/** Values pass through text only to get another format, which so means the same as for CSV. */
function typed(
  column: LeafColumn,
  { name, declared }: WantedLeaf,
  spec: FileSpec,
  placeOf: (record: number) => Details,
): TypedColumn {
  const { format, vector, offsets, textBecause } = column;
  const target = declared ?? column.preferred;
  const origin = declared ? 'declared' : 'inferred';
  if (format && target && formatName(format) === formatName(target))
    return { field: { format, origin }, vector, warnings: [] };
  if (format && !target) {
    const isText = format.type === 'A' && vector.kind === 'text';
    const field = { format: isText ? textFormat(vector.dictionary) : format, origin, textBecause } as const;
    return { field, vector, warnings: [] };
  }
  const texts =
    vector.kind === 'text' || !format ? vector : mapDistinct(vector, format, TEXT, (value) => valueText(value, format));
  try {
    const result = typeColumn({
      name,
      texts: texts as TextVector,
      declared: target,
      spelling: format?.type === 'A' ? spec : PLAIN,
      placeOf: (item) => placeOf(recordOf(item, offsets)),
    });
    return target ? { ...result, field: { ...result.field, origin } } : result;
  } catch (thrown) {
    throw byRecord(thrown, column);
  }
}

/** Opens records of any depth as a file with one field for each leaf. */
export function openLeaves(source: LeafSource, file: string, spec: FileSpec): DataFile {
  const { paths, length, detected, choices, placeOf = () => ({ file }) } = source;
  if (paths.length > MAX_LEAVES) throw tooManyLeaves({ file });
  const { names, changes } = distinctNames(leafNames(paths));
  const positions = new Map(names.map((name, index) => [name, index]));
  const declared = declaredFields(names, spec);
  const renamings = changes.map((change) => warning('renamed-field', `In the table, ${change}.`, { file }));
  const warnings = [...(source.warnings ?? []), ...renamings];

  const columnsOf = (asked: readonly string[], onProgress?: (share: number) => void): StoredColumn[] => {
    checkValueCount(length * Math.max(1, asked.length), file);
    const wanted = asked.map((name) => ({
      name,
      index: positions.get(name) ?? -1,
      declared: declared.get(name)?.format,
    }));
    return Array.from(source.read(wanted, onProgress), (column, i) => {
      const result = typed(column, wanted[i], spec, placeOf);
      return {
        field: { ...result.field, groups: groupsOf(paths[wanted[i].index]) },
        column: store(result.vector, result.field.format),
        offsets: column.offsets,
        warnings: [...(column.warnings ?? []), ...result.warnings],
      };
    });
  };
  return {
    names,
    groups: fileGroups(names.map((name, i) => ({ name, groups: groupsOf(paths[i]) }))),
    detected,
    choices,
    read: (asked, onProgress) =>
      new Promise((resolve) => resolve(recordsOf(asked, columnsOf(asked, onProgress), length, declared, warnings))),
  };
}
