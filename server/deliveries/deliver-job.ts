import { setImmediate } from 'node:timers/promises';
import { counted, error, FanfoldError, grouped } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Dispatch, type JobDocument } from '../jobs/documents.ts';
import { type Caller } from '../rights/caller.ts';
import { type Store } from '../store/store.ts';
import { type Carrier } from './carriers/carrier.ts';
import { openCarrier } from './carriers/open-carrier.ts';
import { usableDefinition } from './destinations.ts';
import { deliveryId, type Parcel, parcelOf, type ReadDocument, refuseBadName } from './parcel.ts';
import { addDeliveries, type Addressed, beginDelivery, type DeliveryRow, noteOutcome, rowsOfJob } from './records.ts';
import { type DestinationKind } from './shapes.ts';
import { Undelivered } from './undelivered.ts';

const MAX_NAMED = 20;
/** After so many passing faults in a row, the trouble is taken to be the destination's. */
const MAX_IN_A_ROW = 10;

type Outcome = 'sent' | 'put-off' | 'failed';

export interface JobToDeliver {
  readonly id: string;
  readonly dispatch: Dispatch;
  /** A document's bytes, unpacked. */
  readonly read: ReadDocument;
  /** Once it is aborted, nothing more is started. */
  readonly signal?: AbortSignal;
  /** Asked before each delivery. It throws if the job has been cancelled, or given to another attempt. */
  readonly needOwn?: () => Promise<void>;
  /** How many documents have been dealt with. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Of each try at one delivery. */
  readonly onOutcome?: (kind: DestinationKind, outcome: Outcome) => void;
}

/** Each document with each of its recipients. If one may not go, none does. */
async function checkAll(carrier: Carrier, parcels: readonly Parcel[], job: JobToDeliver): Promise<Addressed[]> {
  const [wanted, faults] = [[] as Addressed[], [] as string[]];
  for (const parcel of parcels) {
    await setImmediate();
    job.signal?.throwIfAborted();
    try {
      refuseBadName(parcel);
      wanted.push([parcel, await carrier.check(parcel)]);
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
  { id: job, dispatch, signal, needOwn, onProgress }: JobToDeliver,
  count: (outcome: Outcome) => void,
): Promise<Undelivered | undefined> {
  let inARow = 0;
  for (const row of await rowsOfJob(store, job)) {
    const { document, recipient, made_at: madeAt } = row;
    const parcel = parcels.get(document);
    signal?.throwIfAborted();
    if (!parcel || row.status !== 'waiting') continue;
    await needOwn?.();
    if (!(await beginDelivery(store, row))) continue;
    onProgress?.(document - 1, dispatch.documents.length);
    const sending = { id: deliveryId(job, document, recipient), recipient, madeAt, isRepeat: row.attempts > 0, signal };
    try {
      await noteOutcome(store, row, { status: 'sent', detail: await carrier.send(parcel, sending) });
      count('sent');
      inARow = 0;
    } catch (thrown) {
      if (!(thrown instanceof Undelivered)) {
        signal?.throwIfAborted();
        throw thrown;
      }
      await needOwn?.();
      const outcome = { status: thrown.isPassing ? 'waiting' : 'failed', detail: thrown.message } as const;
      await noteOutcome(store, thrown.stopsAll ? { job, status: 'waiting' } : row, outcome);
      count(thrown.isPassing ? 'put-off' : 'failed');
      inARow = thrown.isPassing ? inARow + 1 : 0;
      if (thrown.stopsAll || thrown.retryAfter || inARow === MAX_IN_A_ROW) return thrown;
    }
  }
  onProgress?.(dispatch.documents.length, dispatch.documents.length);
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

/** Checks what is left to send, since the definition may have changed, and makes its records wait. */
async function prepare(
  store: Store,
  carrier: Carrier,
  left: readonly Parcel[],
  before: readonly DeliveryRow[],
  job: JobToDeliver,
): Promise<void> {
  const [wanted, { destination }] = [await checkAll(carrier, left, job), job.dispatch];
  const checked = new Map(wanted.map(([{ number }, recipients]) => [number, recipients]));
  if (
    before.some(({ status, document, recipient }) => status !== 'sent' && !checked.get(document)?.includes(recipient))
  )
    throw new Undelivered(`${destination} has become another kind of destination. Submit the job anew.`);
  await job.needOwn?.();
  if (!before.some(({ status }) => status === 'waiting'))
    await noteOutcome(store, { job: job.id, status: 'failed' }, { status: 'waiting' });
  const recorded = new Set(before.map(({ document }) => document));
  const fresh = wanted.filter(([{ number }]) => !recorded.has(number));
  await addDeliveries(store, job.id, destination, fresh);
}

function unsent(documents: readonly JobDocument[], rows: readonly DeliveryRow[]): JobDocument[] {
  const isDone = new Map<number, boolean>();
  for (const { document, status } of rows) isDone.set(document, status === 'sent' && isDone.get(document) !== false);
  return documents.filter(({ number }) => !isDone.get(number));
}

/**
 * Sends what has not been sent of a job's documents, as its owner may now. It throws an `Undelivered` if some have not
 * arrived. While any waits, those that were refused for good are left alone; once none does, a call tries them again.
 */
export async function deliverJob(owner: Caller, given: JobToDeliver): Promise<void> {
  const [{ store }, { id, dispatch, read }] = [owner, given];
  const before = await rowsOfJob(store, id);
  const left = unsent(dispatch.documents, before).map((each) =>
    parcelOf(each, { job: id, copies: dispatch.copies, read }),
  );
  if (!left.length) return;
  const definition = await usableDefinition(owner, dispatch.destination, dispatch.files);
  const [{ name: destination, kind }, carrier] = [definition, await openCarrier(owner, definition)];
  const job = { ...given, dispatch: { ...dispatch, destination } };
  let sent = 0;
  let stop: Undelivered | undefined;
  const count = (outcome: Outcome): void => {
    if (outcome === 'sent') sent++;
    job.onOutcome?.(kind, outcome);
  };
  try {
    await prepare(store, carrier, left, before, job);
    stop = await sendWaiting(store, carrier, new Map(left.map((each) => [each.number, each])), job, count);
  } finally {
    carrier.close?.();
    if (sent) await audit(owner, 'job.deliver', id, { destination, sent });
  }
  const fault = shortfall(await rowsOfJob(store, id), stop);
  if (fault) throw fault;
}
