// What has become of each document for each recipient.
import { setImmediate } from 'node:timers/promises';
import { type Insertable, type Selectable } from 'kysely';
import { type Caller } from '../rights/caller.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Parcel } from './parcel.ts';
import { type Delivery } from './shapes.ts';

const ROWS_AT_ONCE = 500;

export type DeliveryRow = Selectable<Tables['deliveries']>;
export type DeliveryKey = Pick<DeliveryRow, 'job' | 'document' | 'recipient'>;

/** A document with those who are to get it. */
export type Addressed = readonly [Parcel, readonly string[]];

/** It gives way to the process's other work, since a burst may have very many. */
export async function rowsOfJob({ db }: Store, job: string): Promise<DeliveryRow[]> {
  const rows: DeliveryRow[] = [];
  for (;;) {
    const { document = 0, recipient = '' } = rows.at(-1) ?? {};
    const more = await db
      .selectFrom('deliveries')
      .selectAll()
      .where('job', '=', job)
      .where((row) => row(row.refTuple('document', 'recipient'), '>', row.tuple(document, recipient)))
      .orderBy('document')
      .orderBy('recipient')
      .limit(ROWS_AT_ONCE)
      .execute();
    rows.push(...more);
    if (more.length < ROWS_AT_ONCE) return rows;
    await setImmediate();
  }
}

/** A document gets all of its records or none. */
export async function addDeliveries(
  { db }: Store,
  job: string,
  destination: string,
  wanted: readonly Addressed[],
): Promise<void> {
  const shared = { job, destination, status: 'waiting', attempts: 0, made_at: timestamp() } as const;
  let rows: Insertable<Tables['deliveries']>[] = [];
  for (const [n, [{ number, label, fileName }, recipients]] of wanted.entries()) {
    for (const recipient of recipients)
      rows.push({ ...shared, document: number, recipient, label, file_name: fileName });
    if (rows.length < ROWS_AT_ONCE && n < wanted.length - 1) continue;
    await db
      .insertInto('deliveries')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    rows = [];
    await setImmediate();
  }
}

/** Counts an attempt before it is made. False if it has been sent meanwhile, or its job is gone. */
export async function beginDelivery({ db }: Store, { job, document, recipient }: DeliveryKey): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('deliveries')
    .set((row) => ({ attempts: row('attempts', '+', 1), at: timestamp() }))
    .where((row) => row.and({ job, document, recipient }))
    .where('status', '<>', 'sent')
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/** Without a document, it is for all of the job's that have a status. What has been sent stays so. */
export async function noteOutcome(
  { db }: Store,
  which: DeliveryKey | { job: string; status: 'waiting' | 'failed' },
  outcome: { status: Delivery['status']; detail?: string },
): Promise<void> {
  const key = 'document' in which ? { job: which.job, document: which.document, recipient: which.recipient } : which;
  await db
    .updateTable('deliveries')
    .set(outcome)
    .where((row) => row.and(key))
    .where('status', '<>', 'sent')
    .execute();
}

function shown(row: DeliveryRow, isOver: boolean): Delivery {
  const { document, label, destination, attempts, at } = row;
  const isLeft = isOver && row.status === 'waiting';
  const outcome = {
    status: isLeft ? 'failed' : row.status,
    detail: row.detail ?? (isLeft ? 'The job ended first.' : null),
  };
  return {
    document,
    label,
    fileName: row.file_name,
    destination,
    recipient: row.recipient || null,
    attempts,
    at,
    ...outcome,
  };
}

/** One that still waited when its job ended counts as failed. */
export async function listDeliveries(
  { store, rights }: Caller,
  id: string,
  {
    status,
    limit = Number.MAX_SAFE_INTEGER,
    offset = 0,
  }: { status?: Delivery['status']; limit?: number; offset?: number } = {},
): Promise<{ total: number; deliveries: Delivery[] }> {
  const isOver = !['queued', 'running'].includes((await rights.jobs.job(id)).status);
  let query = store.db.selectFrom('deliveries').where('job', '=', id);
  if (status === 'failed' && isOver) query = query.where('status', '<>', 'sent');
  else if (status === 'waiting' && isOver) return { total: 0, deliveries: [] };
  else if (status) query = query.where('status', '=', status);
  const { total } = await query.select((row) => row.fn.countAll().as('total')).executeTakeFirstOrThrow();
  const rows = await query.selectAll().orderBy('document').orderBy('recipient').limit(limit).offset(offset).execute();
  return { total: Number(total), deliveries: rows.map((row) => shown(row, isOver)) };
}
