import { type Store } from '../store/store.ts';
import { type ForeignKey } from '../store/structure.ts';
import { KINDS, type StoredObject } from './objects.ts';
import { copyRows, type Row, rowsOf } from './rows.ts';

/** A restore must not bring back a login that has ended, a link that has been used, or a job that has run. */
export const PASSING_TABLES = [
  'logins',
  'login_failures',
  'links',
  'jobs',
  'job_documents',
  'schedule_runs',
  'spools',
  'spool_chunks',
  'deliveries',
  'inbox',
  // Nobody can read a destination's secret back, and a backup is no exception.
  'destination_secrets',
  'cursors',
];
/** These tie two objects together, and so belong to neither. */
export const TIE_TABLES = ['members', 'grants', 'user_file_grants'] as const;
/** A token, or a receipt, is for the server that made it. */
const NOT_PARTS = [
  ...Object.values(KINDS).map(({ table }) => table),
  ...PASSING_TABLES,
  ...TIE_TABLES,
  'tokens',
  'user_file_receipts',
];

/** A table whose rows belong to an object if their `column` has the value of its `of`. */
export interface Part {
  readonly table: string;
  readonly column: string;
  readonly of: string;
}

/** Such as a notebook's versions and their data, each after the part that it refers to. */
export function partsOf({ kind }: StoredObject, keys: readonly ForeignKey[]): Part[] {
  const below = (table: string, by?: Part): Part[] =>
    keys
      .filter(
        (key) => key.target === table && !NOT_PARTS.includes(key.table) && (!by || key.targetColumn === by.column),
      )
      .flatMap((key) => {
        const part = { table: key.table, column: key.column, of: by?.of ?? key.targetColumn };
        return [part, ...below(key.table, part)];
      });
  return below(KINDS[kind].table);
}

/** Gives `target` the uploads that some rows of a table refer to. */
export async function copyAttachments(
  [source, target]: readonly [Store, Store],
  keys: readonly ForeignKey[],
  table: string,
  rows: readonly Row[],
): Promise<void> {
  const columns = keys.filter((key) => key.table === table && key.target === 'attachments');
  for (const hash of new Set(rows.flatMap((row) => columns.flatMap(({ column }) => row[column] ?? [])))) {
    if ((await rowsOf(target, 'attachments', { hash })).length) continue;
    await copyRows(source, target, 'attachments', { hash });
    await copyRows(source, target, 'attachment_chunks', { hash });
  }
}

/** Copies an object's parts, as those of `home`: its row in the target. */
export async function copyParts(
  [source, target]: readonly [Store, Store],
  keys: readonly ForeignKey[],
  object: StoredObject,
  home = object.row,
): Promise<void> {
  for (const { table, column, of } of partsOf(object, keys)) {
    const where = { [column]: object.row[of] };
    if (keys.some((key) => key.table === table && key.target === 'attachments'))
      await copyAttachments([source, target], keys, table, await rowsOf(source, table, where));
    await copyRows(source, target, table, where, { [column]: home[of] });
  }
}

/** The memberships and grants in which one of the objects is either side. A grant on a user file goes with the file alone. */
export async function tiesOf(
  store: Store,
  objects: readonly StoredObject[],
): Promise<Record<(typeof TIE_TABLES)[number], Row[]>> {
  const userFiles = new Set(objects.flatMap(({ kind, row }) => (kind === 'user file' ? [row.id] : [])));
  const names = new Set(objects.map(({ kind, row }) => `${kind} ${String(row.key)}`));
  const holders = new Set(objects.map(({ kind, name }) => `${kind} ${name}`));
  const isHeld = (row: Row): boolean =>
    ['user', 'group'].some(
      (kind) => row[`${kind}_name`] !== null && holders.has(`${kind} ${String(row[`${kind}_name`])}`),
    );
  return {
    members: (await rowsOf(store, 'members')).filter(isHeld),
    grants: (await rowsOf(store, 'grants')).filter(
      (row) => isHeld(row) || names.has(`${String(row.kind)} ${String(row.object)}`),
    ),
    user_file_grants: (await rowsOf(store, 'user_file_grants')).filter((row) => userFiles.has(row.file)),
  };
}
