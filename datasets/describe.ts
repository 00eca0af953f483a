import {
  columnAt,
  type DataFile,
  derivationOf,
  type Descriptor,
  type Diagnostic,
  extremes,
  FanfoldError,
  formatName,
  type Field,
  gatherValues,
  kindOf,
  type Records,
  valueText,
  withDescriptors,
} from '../core/index.ts';

export interface FieldDescription extends Pick<
  Field,
  'name' | 'dimensions' | 'groups' | 'key' | 'descriptor' | 'heading' | 'mask' | 'description'
> {
  readonly format: string;
  /** Records without a value or, for a repeating field, without an occurrence. */
  readonly empty: number;
  /** The least and greatest value of a number, date or time. */
  readonly range?: readonly [string, string];
  /** The first few distinct values of a text. */
  readonly examples?: readonly string[];
  readonly textBecause?: string;
  /** How a descriptor is made, in a few words. */
  readonly derivation?: string;
}

export interface FileDescription {
  readonly detected: DataFile['detected'];
  readonly choices?: DataFile['choices'];
  readonly description?: string;
  /** Of a database. Unless `detected.table` names one, there are no fields. */
  readonly tables?: DataFile['tables'];
  readonly count: number;
  /** The descriptors come last. */
  readonly fields: readonly FieldDescription[];
  readonly groups?: DataFile['groups'];
  readonly warnings: readonly Diagnostic[];
}

function describeFields({ table, fields }: Records): FieldDescription[] {
  return fields.map(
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
}

/** No exit runs for a description, and a fault in one descriptor stops only the reports that use it. */
async function describeDescriptor(
  file: DataFile,
  descriptor: Descriptor,
  warnings: Diagnostic[],
): Promise<FieldDescription> {
  const { name, kind, parts, format = { type: 'A' }, heading, description } = descriptor;
  const known = { descriptor: kind, derivation: derivationOf(descriptor) };
  try {
    if (parts.length && kind !== 'hyper') {
      const records = await file.read([name]);
      warnings.push(...(records.fields[0].warnings ?? []));
      return { ...describeFields(records)[0], ...known };
    }
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    warnings.push(...thrown.diagnostics.map((each): Diagnostic => ({ ...each, severity: 'warning' })));
  }
  return { name, format: formatName(format), empty: 0, heading, description, ...known };
}

/** Reads a whole file, and says what is in it. */
export async function describeFile(opened: DataFile, onProgress?: (share: number) => void): Promise<FileDescription> {
  const file = withDescriptors(opened, {});
  const { detected, choices, description, tables, groups, derived = [], descriptors = [] } = file;
  const records = await file.read(
    file.names.filter((name) => !descriptors.includes(name)),
    onProgress,
  );
  const [fields, warnings] = [describeFields(records), [...records.warnings]];
  for (const descriptor of derived) fields.push(await describeDescriptor(file, descriptor, warnings));
  return { detected, choices, description, tables, count: records.table.numRows, fields, groups, warnings };
}
