// Delivers made-up documents as a job's runner does.
import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { deflateRawSync } from 'node:zlib';
import { defineDestination } from '../../server/deliveries/definitions.ts';
import { deliverJob } from '../../server/deliveries/deliver-job.ts';
import { listDeliveries } from '../../server/deliveries/records.ts';
import { definitionSchema } from '../../server/deliveries/shapes.ts';
import { timestamp } from '../../server/store/store.ts';

export function define({ caller }, settings, name = 'OUT') {
  return defineDestination(caller, name, definitionSchema.parse(settings));
}

/** Each document may have `content` and any key of a `JobDocument`. `deliver` gives what was thrown, if anything. */
export async function jobWith(place, given, { caller = place.caller, ...dispatch } = {}) {
  const [id, { store }] = [randomUUID(), place];
  const row = { id, owner: caller.actor.name, status: 'running', terms: '{}', submitted_at: timestamp() };
  await store.db.insertInto('jobs').values(row).execute();
  const contents = given.map(({ content }, n) => Buffer.from(content ?? `Document ${n + 1}\n`));
  const documents = given.map((document, n) => {
    const [number, { length }] = [n + 1, document.deflated ? deflateRawSync(contents[n]) : contents[n]];
    const names = { label: `Group ${number}`, fileName: `part-${number}.txt`, mediaType: 'text/plain; charset=utf-8' };
    return { number, ...names, records: 1, to: [], length, ...document };
  });
  const read = ({ number }) => Readable.from([contents[number - 1]]);
  const job = { id, read, dispatch: { destination: 'OUT', documents, ...dispatch } };
  const records = async () => (await listDeliveries(caller, id)).deliveries;
  return {
    id,
    records,
    statuses: async () => (await records()).map(({ status }) => status),
    deliver: (more) => deliverJob(caller, { ...job, ...more }).catch((thrown) => thrown),
    /** As if the process had died after each was sent, and before that was recorded. */
    forget: () => store.db.updateTable('deliveries').set({ status: 'waiting' }).where('job', '=', id).execute(),
  };
}

export async function deliverOnce(place, settings, documents = [{}], dispatch = {}) {
  await define(place, settings);
  return (await jobWith(place, documents, dispatch)).deliver();
}
