import {
  columnAt,
  type DataFile,
  type Diagnostic,
  extremes,
  formatName,
  type Field,
  gatherValues,
  kindOf,
  valueText,
} from '../core/index.ts';

export interface FieldDescription extends Pick<
  Field,
  'name' | 'dimensions' | 'groups' | 'key' | 'heading' | 'mask' | 'description'
> {
  readonly format: string;
  /** Records without a value or, for a repeating field, without an occurrence. */
  readonly empty: number;
  /** The least and greatest value of a number, date or time. */
  readonly range?: readonly [string, string];
  /** The first few distinct values of a text. */
  readonly examples?: readonly string[];
  readonly textBecause?: string;
}

export interface FileDescription {
  readonly detected: DataFile['detected'];
  readonly choices?: DataFile['choices'];
  readonly description?: string;
  /** Of a database. Unless `detected.table` names one, there are no fields. */
  readonly tables?: DataFile['tables'];
  readonly count: number;
  readonly fields: readonly FieldDescription[];
  readonly groups?: DataFile['groups'];
  readonly warnings: readonly Diagnostic[];
}

/** Reads a whole file, and says what is in it. */
export async function describeFile(file: DataFile, onProgress?: (share: number) => void): Promise<FileDescription> {
  const { table, fields, warnings } = await file.read(file.names, onProgress);
  const described = fields.map(
    ({ name, format, textBecause, dimensions, groups, key, heading, mask, description }, i): FieldDescription => {
      const column = columnAt(table, i);
      const { vector, offsets: [starts] = [] } = gatherValues(column, format);
      const empty = starts ? starts.filter((start, record) => start === starts[record + 1]).length : column.nullCount;
      const common = {
        name,
        format: formatName(format),
        empty,
        textBecause,
        dimensions,
        groups,
        key,
        heading,
        mask,
        description,
      };
      if (vector.kind === 'text') {
        return {
          ...common,
          examples: Array.from({ length: Math.min(3, vector.dictionary.size - 1) }, (_, code) =>
            vector.dictionary.text(code + 1),
          ),
        };
      }
      const found = extremes(vector);
      const text = (value: number | bigint): string =>
        valueText(kindOf(format) === 'exact' ? BigInt(value) : value, format);
      return { ...common, range: found && [text(found.least), text(found.most)] };
    },
  );
  const { detected, choices, description, tables, groups } = file;
  return { detected, choices, description, tables, count: table.numRows, fields: described, groups, warnings };
}
