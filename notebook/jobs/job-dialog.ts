import { html, nothing } from 'lit';
import { whyForbidden } from '../../core/index.ts';
import { checkbox } from '../controls/form.ts';
import { newId } from '../store/database.ts';
import { api } from '../team/api.ts';
import { formDialog } from '../team/form-dialog.ts';
import { loadMe, me } from '../team/me.ts';
import { hasStatus } from '../team/refusal.ts';
import { followJob } from './follow-job.ts';
import { formatOf, loadOffers, outputFields } from './output-fields.ts';
import { type Job, type OutputChoice } from './shapes.ts';

export interface JobRequest {
  readonly title: string;
  /** What goes to the server, in a sentence. */
  readonly about: string;
  /** The parameters that say what to run. */
  readonly query: URLSearchParams;
  readonly body?: FormData;
  /** The transaction's own destination, or its user file. */
  readonly sends?: string;
  readonly writes?: string;
}

/** The dialog opens as it was left, but never writes or sends unasked. */
let last: Pick<OutputChoice, 'format' | 'template'> = {};

/** Asks what a job is to make and where that goes, and submits it. */
export async function jobDialog({ title, about, query, body, sends, writes }: JobRequest): Promise<void> {
  const offers = await loadOffers();
  await loadMe();
  const forbidden = whyForbidden(me()?.profile, 'batch');
  if (forbidden) throw new Error(forbidden);
  const choice: OutputChoice = { ...last };
  let [key, dryRun] = [newId(), Boolean(writes)];
  const submit = async (): Promise<void> => {
    const { template, destination: { name: destination, ...details } = {}, skipEmpty } = choice;
    const chosen = { format: formatOf(choice, offers), template, destination, skipEmpty, dryRun };
    const all = new URLSearchParams(query);
    for (const [name, value] of Object.entries(chosen)) if (value) all.set(name, String(value));
    for (const [name, value] of Object.entries(details)) if (value) all.set(`destination.${name}`, String(value));
    try {
      const job = await api.post<Job>(`jobs?${all}`, body, { headers: { 'Idempotency-Key': key } });
      last = { format: choice.format, template };
      void followJob(job, title);
    } catch (thrown) {
      // After a lost answer, the same key makes a second try safe. Other choices need another key.
      if (!hasStatus(thrown, 409) || thrown.code !== 'key-reused') throw thrown;
      key = newId();
      throw new Error('The first try did start a job, with the earlier choices. Press again to start another.', {
        cause: thrown,
      });
    }
  };
  await formDialog({
    title: `Run ${title} as a job`,
    submit: 'Start the job',
    body: () =>
      html`<div class="form single">
        <p class="explanation">${about}</p>
        ${outputFields(choice, offers, sends)}${writes ? checkbox(`Also write the records to the user file ${writes}`, !dryRun, (on) => (dryRun = !on)) : nothing}
      </div>`,
    act: submit,
  });
}
