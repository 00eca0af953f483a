import { type DataFile } from '../columns/catalog.ts';
import { type Parameter } from '../columns/database.ts';
import { fault } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { named } from '../language/names.ts';
import { formatName } from '../values/format.ts';
import { readValue, valueText } from '../values/value.ts';

/** Each input's value as it would be typed. Undefined where a transaction is only checked. */
export type GivenInputs = Readonly<Record<string, string>> | undefined;

/** What messages call the records of a transaction's `sql`. */
export function queryName(transaction: string): string {
  return `the SQL of ${transaction}`;
}

export function hasQuery({ sql }: { readonly sql?: string }): boolean {
  return Boolean(sql?.trim());
}

/** The input fields by name. `known` is false if a value is missing or wrong, which the run itself reports. */
export function inputParameters(
  { worksheet = [], options }: TransactionSpec,
  given: GivenInputs,
): { parameters: Record<string, Parameter>; known: boolean } {
  const rows = worksheet.flatMap(({ define, ...row }) => (define && row.input ? [{ ...row, define }] : []));
  const typed = new Map(
    Object.entries(given ?? {}).map(([name, text]) => [named(name, rows, (row) => row.field)[0], text]),
  );
  let known = given !== undefined;
  const parameters = rows.map((row): [string, Parameter] => {
    const text = given && (typed.get(row) ?? row.default);
    const reading = text === undefined ? undefined : readValue(text, row.define, options?.dates);
    const value = reading && 'value' in reading ? reading.value : undefined;
    known &&= value !== undefined;
    return [row.field, { format: formatName(row.define), value: valueText(value ?? null, row.define) || null }];
  });
  return { parameters: Object.fromEntries(parameters), known };
}

/** The result of a transaction's `sql`, as a file. Without all its inputs, it has columns but no records. */
export function openQuery(database: DataFile, spec: TransactionSpec, given: GivenInputs): Promise<DataFile> {
  if (!database.query) {
    const message = `sql needs a database, and ${spec.file} is neither an SQLite file nor a connection. Use selection instead.`;
    throw fault('not-a-database', message, { path: ['sql'] });
  }
  const { parameters, known } = inputParameters(spec, given);
  return database.query({ sql: spec.sql ?? '', parameters, columnsOnly: !known });
}
