import { counted, error, FanfoldError, grouped } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Dispatch } from '../jobs/documents.ts';
import { type Caller } from '../rights/caller.ts';
import { type Store } from '../store/store.ts';
import { type Carrier } from './carriers/carrier.ts';
import { openCarrier } from './carriers/open-carrier.ts';
import { usableDefinition } from './destinations.ts';
import { deliveryId, type Parcel, parcelOf, type ReadDocument, refuseBadName } from './parcel.ts';
import { addDeliveries, beginDelivery, type DeliveryRow, noteOutcome, rowsOfJob } from './records.ts';
import { Undelivered } from './undelivered.ts';

const MAX_NAMED = 20;
/** After so many passing faults in a row, the trouble is taken to be the destination's. */
const MAX_IN_A_ROW = 10;

export interface JobToDeliver {
  readonly id: string;
  readonly dispatch: Dispatch;
  /** A document's bytes, unpacked. */
  readonly read: ReadDocument;
  /** Once it is aborted, nothing more is started. */
  readonly signal?: AbortSignal;
  /** How many documents have been dealt with. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Each document with each of its recipients. If one may not go, none does. */
async function checkAll(carrier: Carrier, parcels: readonly Parcel[], job: JobToDeliver): Promise<[Parcel, string][]> {
  const [wanted, faults] = [[] as [Parcel, string][], [] as string[]];
  for (const parcel of parcels) {
    job.signal?.throwIfAborted();
    try {
      refuseBadName(parcel);
      for (const recipient of await carrier.check(parcel)) wanted.push([parcel, recipient]);
    } catch (thrown) {
      if (!(thrown instanceof Undelivered)) throw thrown;
      faults.push(`${parcel.label} cannot go to ${job.dispatch.destination}. ${thrown.message}`);
    }
  }
  if (!faults.length) return wanted;
  const more = faults.length > MAX_NAMED ? ` Nor can ${counted(faults.length - MAX_NAMED, 'other document')}.` : '';
  const named = faults.slice(0, MAX_NAMED);
  throw new FanfoldError(
    named.map((why, n) => error('undeliverable', n < named.length - 1 ? why : `${why}${more} So none is sent.`)),
  );
}

/** Sends those that wait, and gives the fault that made it stop, if one did. */
async function sendWaiting(
  store: Store,
  carrier: Carrier,
  parcels: ReadonlyMap<number, Parcel>,
  { id: job, signal, onProgress }: JobToDeliver,
): Promise<Undelivered | undefined> {
  let inARow = 0;
  for (const row of await rowsOfJob(store, job)) {
    const { document, recipient, made_at: madeAt } = row;
    const parcel = parcels.get(document);
    signal?.throwIfAborted();
    if (!parcel || row.status !== 'waiting' || !(await beginDelivery(store, row))) continue;
    onProgress?.(document - 1, parcels.size);
    const sending = { id: deliveryId(job, document, recipient), recipient, madeAt, isRepeat: row.attempts > 0, signal };
    try {
      await noteOutcome(store, row, { status: 'sent', detail: await carrier.send(parcel, sending) });
      inARow = 0;
    } catch (thrown) {
      if (!(thrown instanceof Undelivered)) {
        signal?.throwIfAborted();
        throw thrown;
      }
      const outcome = { status: thrown.isPassing ? 'waiting' : 'failed', detail: thrown.message } as const;
      await noteOutcome(store, thrown.stopsAll ? { job, status: 'waiting' } : row, outcome);
      inARow = thrown.isPassing ? inARow + 1 : 0;
      if (thrown.stopsAll || thrown.retryAfter || inARow === MAX_IN_A_ROW) return thrown;
    }
  }
  onProgress?.(parcels.size, parcels.size);
  return undefined;
}

function shortfall(rows: readonly DeliveryRow[], stop: Undelivered | undefined): Undelivered | undefined {
  const missing = rows.filter(({ status }) => status !== 'sent');
  const waiting = missing.find(({ status }) => status === 'waiting');
  const first = waiting ?? missing.at(0);
  if (!first) return undefined;
  const share = rows.length > 1 ? `${grouped(missing.length)} of ${grouped(rows.length)} deliveries` : 'The delivery';
  const which = `${first.file_name}${first.recipient && ` for ${first.recipient}`}`;
  const why = stop?.message ?? `${which}: ${first.detail}`;
  const trouble = { isPassing: waiting !== undefined, retryAfter: stop?.retryAfter };
  return new Undelivered(`${share} to ${first.destination} failed. ${why}`, trouble);
}

/**
 * Sends what has not been sent of a job's documents, as its owner may now. It throws an `Undelivered` if some have not
 * arrived. While any waits, those that were refused for good are left alone; once none does, a call tries them again.
 */
export async function deliverJob(owner: Caller, job: JobToDeliver): Promise<void> {
  const [{ store }, { id, dispatch, read }] = [owner, job];
  const before = await rowsOfJob(store, id);
  const sentOf = (rows: readonly DeliveryRow[]): number => rows.filter(({ status }) => status === 'sent').length;
  if (before.length && sentOf(before) === before.length) return;
  const definition = await usableDefinition(owner, dispatch.destination, dispatch.files);
  const parcels = dispatch.documents.map((each) => parcelOf(each, { job: id, copies: dispatch.copies, read }));
  const carrier = await openCarrier(owner, definition);
  let [stop, after]: [Undelivered | undefined, DeliveryRow[]] = [undefined, before];
  try {
    const open = new Set(before.flatMap(({ status, document }) => (status === 'sent' ? [] : document)));
    // The definition may have changed since the last attempt, so what is left is checked again.
    const wanted = await checkAll(
      carrier,
      before.length ? parcels.filter(({ number }) => open.has(number)) : parcels,
      job,
    );
    if (!before.length) await addDeliveries(store, id, definition.name, wanted);
    else if (!isSameAs(before, wanted))
      throw new Undelivered(`${definition.name} has become another kind of destination. Run the job anew.`);
    else if (!before.some(({ status }) => status === 'waiting'))
      await noteOutcome(store, { job: id, status: 'failed' }, { status: 'waiting' });
    try {
      stop = await sendWaiting(store, carrier, new Map(parcels.map((each) => [each.number, each])), job);
    } finally {
      after = await rowsOfJob(store, id);
      const sent = sentOf(after) - sentOf(before);
      if (sent) await audit(owner, 'job.deliver', id, { destination: definition.name, sent, of: after.length });
    }
  } finally {
    carrier.close?.();
  }
  const fault = shortfall(after, stop);
  if (fault) throw fault;
}

/** Whether all that is left to send has just been checked. */
function isSameAs(rows: readonly DeliveryRow[], wanted: readonly (readonly [Parcel, string])[]): boolean {
  const checked = new Set(wanted.map(([{ number }, recipient]) => `${number} ${recipient}`));
  return rows.every(({ status, document, recipient }) => status === 'sent' || checked.has(`${document} ${recipient}`));
}
