import {
  columnAt,
  type Details,
  type Diagnostic,
  FanfoldError,
  fault,
  type FileSpec,
  gather,
  isNumeric,
  named,
  type Plan,
  type TypedRecord,
  valueAt,
  valueText,
} from '../../core/index.ts';
import { type CatalogSources, type NamedBytes, openBytes } from '../../datasets/index.ts';
import { databaseSources } from '../databases/connections.ts';

/** A data file that holds an order's records. `spec` has the keys that say how it is read. */
export interface RecordsFile {
  readonly source: NamedBytes;
  readonly spec?: FileSpec;
  readonly readPath: CatalogSources['readPath'];
}

export interface ReadRecords {
  readonly records: readonly TypedRecord[];
  readonly warnings: readonly Diagnostic[];
  /** Where a record, or one of its fields, is in the file. Only delimited text has lines. */
  readonly placeOf: (at: number, field?: string) => Details;
}

async function read({ source, spec = {}, readPath }: RecordsFile, plan: Plan): Promise<ReadRecords> {
  const keys = { dates: plan.options.dates, ...spec };
  const open = (own: FileSpec): ReturnType<typeof openBytes> => openBytes(source, own, readPath, databaseSources());
  const plain = await open(keys);
  if (plain.unchosen) throw new FanfoldError(plain.unchosen);
  const { form = [], file } = plan.maintenance ?? {};
  const targets = [
    ...form.map(({ field, slot }) => ({ name: field.name, format: slot.format })),
    ...(file?.layout ?? []),
  ];
  // Inference knows how numbers and dates are spelt. All else must arrive as it was written: 1.50 is not 1.5 in a code.
  const literal = plain.names.filter((name) => {
    const format = named(name, targets, (each) => each.name).at(0)?.format;
    return format && format.type !== 'D' && !isNumeric(format);
  });
  const isDeclared = spec.fields !== undefined || plain.detected.type === 'work';
  const data = isDeclared
    ? plain
    : await open({ ...keys, fields: literal.map((name) => ({ name, format: { type: 'A' } })) });
  const { table, fields, warnings } = await data.read(data.names);
  const repeating = fields.find(({ dimensions }) => dimensions);
  if (repeating) throw fault('repeating-field', `${repeating.name} repeats, and a stored field has one value.`);
  const vectors = fields.map((_, n) => gather(columnAt(table, n)));
  const records = Array.from({ length: table.numRows }, (_, i) => ({
    values: Object.fromEntries(
      fields.map(({ name, format }, n) => [name, valueText(valueAt(vectors[n], i, format), format)]),
    ),
  }));
  const placeOf = (at: number, field = ''): Details => ({
    file: source.name,
    ...data.placeOf?.(at, named(field, data.names, String).at(0) ?? data.names[0]),
  });
  return { records, warnings, placeOf };
}

/** Reads the records as text, so that the transaction judges each value as if it had been typed. */
export async function readRecords(given: RecordsFile, plan: Plan): Promise<ReadRecords> {
  const inFile = (each: Diagnostic): Diagnostic => ({ file: given.source.name, ...each, path: undefined });
  try {
    const found = await read(given, plan);
    return { ...found, warnings: found.warnings.map(inFile) };
  } catch (thrown) {
    throw thrown instanceof FanfoldError ? new FanfoldError(thrown.diagnostics.map(inFile)) : thrown;
  }
}
