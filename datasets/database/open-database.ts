import {
  advice,
  counted,
  type DataFile,
  type Diagnostic,
  error,
  FanfoldError,
  fault,
  type FileSpec,
  named,
  nearest,
  type Query,
  quoted,
  type Records,
  warning,
} from '../../core/index.ts';
import { declaredFields, distinctNames } from '../fields/declared.ts';
import { recordsOf } from '../fields/records.ts';
import { type Database, type DatabaseTable } from './driver.ts';
import { fetchNarrowed, fetchTable } from './fetch-table.ts';
import { type Fetched, fetchColumns } from './fetched.ts';
import { typeFetched } from './typing.ts';

export interface DatabaseFile {
  readonly database: Database;
  /** What diagnostics call it: a path, or a connection's name. */
  readonly name: string;
  readonly spec: FileSpec;
  readonly warnings: readonly Diagnostic[];
}

/** The fields of a table or a query, and how fetched columns become its records. */
function fieldsOf(
  written: readonly string[],
  file: string,
  { spec, warnings }: DatabaseFile,
  source?: DatabaseTable,
): {
  names: string[];
  isDeclared: (name: string) => boolean;
  records: (wanted: readonly string[], fetched: Fetched) => Records;
} {
  const { names, changes } = distinctNames(written);
  // A file's declarations serve all its queries, so each takes those that it has columns for.
  const fields = source ? spec.fields : spec.fields?.filter(({ name }) => named(name, names, String).length);
  const declared = declaredFields(names, { ...spec, fields });
  const renamed = changes.map((change) =>
    warning('renamed-field', `In the ${source ? 'table' : 'query'}, ${change}.`, { file }),
  );
  const records = (wanted: readonly string[], { columns, length, numbers }: Fetched): Records => {
    const typed = wanted.map((name, i) => {
      const column = typeFetched(columns[i], { name, declared: declared.get(name)?.format, spec, file, numbers });
      const { key, description = column.field.description } = source?.columns[names.indexOf(name)] ?? {};
      return { ...column, field: { ...column.field, key, description } };
    });
    return { ...recordsOf(wanted, typed, length, declared, [...warnings, ...renamed]), numbers };
  };
  return { names, isDeclared: (name) => Boolean(declared.get(name)?.format), records };
}

async function openQuery(source: DatabaseFile, query: Query): Promise<DataFile> {
  const fetched = await fetchColumns(source.database, query);
  const { names, records } = fieldsOf(
    fetched.columns.map(({ column }) => column.name),
    `${source.name} (sql)`,
    source,
  );
  const read = (wanted: readonly string[]): Records =>
    records(wanted, { ...fetched, columns: wanted.map((name) => fetched.columns[names.indexOf(name)]) });
  return { names, detected: { type: source.database.type }, read: (wanted) => Promise.resolve(wanted).then(read) };
}

/** The query that reads a table is ours, so its faults have no place in the notebook. */
function ofTable(thrown: unknown, file: string): unknown {
  if (!(thrown instanceof FanfoldError)) return thrown;
  const moved = (each: Diagnostic): Diagnostic =>
    each.path?.[0] === 'sql'
      ? error(each.code === 'limit' ? 'limit' : 'unreadable-table', each.message, { file })
      : each;
  return new FanfoldError(thrown.diagnostics.map(moved));
}

function openTable(source: DatabaseFile, table: DatabaseTable): Pick<DataFile, 'names' | 'read'> {
  const [{ database }, file] = [source, `${source.name} (${table.name})`];
  const { names, isDeclared, records } = fieldsOf(
    table.columns.map(({ name }) => name),
    file,
    source,
    table,
  );
  const read: DataFile['read'] = async (fields, _, narrowing) => {
    const wanted = { table, columns: fields.map((field) => ({ field, sql: table.columns[names.indexOf(field)].sql })) };
    try {
      // A declared format is checked against every record, and changes what a comparison means.
      const fetched = narrowing && !fields.some(isDeclared) && (await fetchNarrowed(database, wanted, narrowing));
      const narrowed = fetched && records(fields, fetched);
      // Why a column has the format that it has can only be said of the whole column.
      const isSettled = (field: Records['fields'][0], i: number): boolean =>
        !field.textBecause &&
        !(field.warnings?.length && fetched && typeof fetched.columns[i].column.holds === 'string');
      if (narrowed && narrowed.fields.every(isSettled)) return narrowed;
    } catch (thrown) {
      // A database can refuse a condition, as for a character that its encoding lacks, and still give the table.
      if (!(thrown instanceof FanfoldError) || thrown.diagnostics[0].code !== 'bad-sql') throw thrown;
    }
    return records(fields, await fetchTable(database, wanted));
  };
  return {
    names,
    read: (...given) => read(...given).catch((thrown) => Promise.reject(ofTable(thrown, file) as Error)),
  };
}

function tableNamed(typed: string, tables: readonly DatabaseTable[], name: string): DatabaseTable {
  const byName = named(typed, tables, (table) => table.name);
  const found = byName.length ? byName : named(typed, tables, (table) => table.qualified ?? table.name);
  if (found.length === 1) return found[0];
  const names = (found.length ? found : tables).map((table) => table.name);
  const fix = found.length ? undefined : nearest(typed, names);
  const problem = found.length ? `has several tables like ${quoted(typed)}` : `has no table ${quoted(typed)}`;
  throw fault('unknown-table', `${name} ${problem}.${advice(fix, names)}`, { path: ['table'], fix });
}

/** Opens a database at the file's `table`, or at its only one. Without either, it can still run a query. */
export async function openDatabase(source: DatabaseFile): Promise<DataFile> {
  const { database, name, spec, warnings } = source;
  const tables = await database.tables().catch((thrown) => Promise.reject(ofTable(thrown, name) as Error));
  const choices = tables.map((table) => table.name);
  const common = { tables, choices: { table: choices }, query: (query: Query) => openQuery(source, query) };
  const table =
    spec.table === undefined ? (tables.length === 1 ? tables[0] : undefined) : tableNamed(spec.table, tables, name);
  if (table) {
    const detected = { type: database.type, table: table.name };
    return { ...common, ...openTable(source, table), detected, description: table.description };
  }
  const message = tables.length
    ? `${name} has ${counted(tables.length, 'table')}, so the file needs the key table, or its transaction sql.${advice(undefined, choices)}`
    : `${name} has no table that can be read.`;
  return {
    ...common,
    names: [],
    detected: { type: database.type },
    unchosen: [error('missing-table', message), ...warnings],
    read: () => Promise.resolve(recordsOf([], [], 0, new Map(), warnings)),
  };
}
