import { deliverJob } from '../deliveries/deliver-job.ts';
import { type Attempt } from './attempt.ts';
import { resultIn } from './job-rows.ts';
import { documentsOf, outputIn, readDocument } from './output.ts';
import { ownerOf } from './owner.ts';

/** Delivers what is missing of a job's stored output. The run may have been long, so the owner is looked up anew. */
export async function sendOutput(attempt: Attempt): Promise<void> {
  const { row, signal, desk } = attempt;
  const [{ store }, dispatch] = [desk, resultIn(row)?.dispatch];
  if (!dispatch) return;
  attempt.progress = { stage: 'delivering' };
  const [output, owner] = [outputIn(row), await ownerOf(store, row)];
  await deliverJob(owner, {
    id: row.id,
    dispatch: { ...dispatch, documents: dispatch.documents ?? (await documentsOf(store, output)) },
    read: (document) => readDocument(store, output, document),
    signal,
    needOwn: () => attempt.needOwn(),
    onOutcome: (kind, outcome) => desk.metrics.deliveries.inc({ kind, outcome }),
    onProgress: (done, total) => (attempt.progress = { stage: 'delivering', done, total }),
  });
}
