// A shared file that is a database table, opened for maintenance. It runs in a worker.
import { type ChangeableFile, type DataFile, fault, type FileSpec, named } from '../../core/index.ts';
import { type DatabaseTable } from '../../datasets/index.ts';
import { connectionUrl, querySeconds } from '../databases/connections.ts';
import { realPathWithin } from '../files/read-file.ts';
import { type Recipe } from '../shared-files/recipe.ts';
import { applyChange, receiptOf, settleOpenChanges } from './apply-change.ts';
import { type Ledger } from './ledger.ts';
import { readTable } from './read-table.ts';
import { type WritableTable } from './writable-table.ts';

/** A shared file as its administrator has defined it. `whole` is what its entry opens. */
export interface Defined {
  readonly recipe: Recipe;
  readonly spec: FileSpec;
  readonly whole: DataFile;
  /** The operator's data folder. */
  readonly folder?: string;
}

/** The table, or why there is none to change, worded to follow the file's name. */
export function tableToChange({ recipe, spec, whole }: Defined): DatabaseTable | string {
  const tables = (whole.tables ?? []) as readonly DatabaseTable[];
  const table = named(String(whole.detected.table), tables, ({ name }) => name).at(0);
  if (!table) return 'is not a table of a database';
  if (spec.path !== undefined && (recipe.data.has(spec.path) || /\.gz$/i.test(spec.path)))
    return "is an uploaded or compressed copy of a database. Put the database itself in the server's data folder";
  if (table.view) return 'is a view';
  return table.columns.some(({ key }) => key) ? table : 'has no primary key';
}

export async function writableTable({ recipe, spec, folder }: Defined, table: DatabaseTable): Promise<WritableTable> {
  const { connection, path = '' } = spec;
  if (connection === undefined) {
    const place = { path: realPathWithin(folder, path), name: recipe.name };
    return (await import('./sqlite-table.ts')).sqliteTable(place, table);
  }
  const { postgresqlTable } = await import('./postgresql-table.ts');
  return postgresqlTable(connection, connectionUrl(connection), querySeconds(), table);
}

export function cannotChange(name: string, why: string): Error {
  return fault('unchangeable-file', `The records of the shared file ${name} cannot be changed: it ${why}.`);
}

/** `shown` is the file as the user reads it. */
export async function openTable(
  defined: Defined,
  table: DatabaseTable,
  shown: DataFile,
  ledger: Ledger,
): Promise<ChangeableFile> {
  const { name } = defined.recipe;
  const { may, log: mustLog } = await ledger.tableTerms(name);
  const writable = await writableTable(defined, table);
  const reader = await readTable(writable, name, defined.spec);
  const target = { name, writable, fields: reader.fields, ledger, mustLog };
  return {
    ...shown,
    name,
    names: reader.names,
    layout: reader.layout,
    identifiedBy: reader.names.filter((_, i) => table.columns[i].key),
    may,
    read: (names, _, narrowing) => reader.read(names, narrowing),
    marks: (rows) => reader.marks(rows),
    apply: (change, applying) => applyChange(target, change, applying),
    receiptOf: (idempotency) => receiptOf(target, idempotency),
  };
}

/** So that its log tells what has been committed. */
export async function settleTable(defined: Defined, ledger: Ledger): Promise<void> {
  const [{ name }, table] = [defined.recipe, tableToChange(defined)];
  if (typeof table === 'string' || !(await ledger.openChanges(name)).length) return;
  await settleOpenChanges({ name, writable: await writableTable(defined, table), ledger });
}
