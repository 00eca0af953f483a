// What has become of each document for each recipient.
import { type Selectable } from 'kysely';
import { type Caller } from '../rights/caller.ts';
import { type Store, timestamp } from '../store/store.ts';
import { type Tables } from '../store/tables/index.ts';
import { type Parcel } from './parcel.ts';
import { type Delivery } from './shapes.ts';

const ROWS_AT_ONCE = 500;

export type DeliveryRow = Selectable<Tables['deliveries']>;
export type DeliveryKey = Pick<DeliveryRow, 'job' | 'document' | 'recipient'>;

export function rowsOfJob({ db }: Store, job: string): Promise<DeliveryRow[]> {
  return db
    .selectFrom('deliveries')
    .selectAll()
    .where('job', '=', job)
    .orderBy('document')
    .orderBy('recipient')
    .execute();
}

/** Notes all that is to be sent, in one write. */
export function addDeliveries(
  store: Store,
  job: string,
  destination: string,
  wanted: readonly (readonly [Parcel, string])[],
): Promise<void> {
  const shared = { job, destination, status: 'waiting', attempts: 0, made_at: timestamp() } as const;
  const rows = wanted.map(([{ number, label, fileName }, recipient]) => ({
    ...shared,
    document: number,
    recipient,
    label,
    file_name: fileName,
  }));
  return store.write(async () => {
    for (let at = 0; at < rows.length; at += ROWS_AT_ONCE)
      await store.db
        .insertInto('deliveries')
        .values(rows.slice(at, at + ROWS_AT_ONCE))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
  });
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
