import { type Api } from '../http/api.ts';
import { NOTEBOOK_BODY, refusal } from '../http/openapi.ts';
import { Problem } from '../http/problem.ts';
import { Refused } from '../rights/refused.ts';
import { JOB, scope } from '../rights/rules.ts';
import { hasEnded } from './job-rows.ts';
import { cancelJob, deleteJob, retryJob } from './manage-jobs.ts';
import { jobOrderIn } from './read-order.ts';
import { listJobs, showJob } from './read-jobs.ts';
import {
  JOB_ANSWER,
  JOB_PAGE,
  jobQuery,
  SUBMIT_PARAMETERS,
  SUBMIT_RESPONSES,
  TOO_MANY_ANSWER,
  UNKNOWN_JOB,
} from './schemas.ts';
import { submitJob } from './submit-job.ts';
import { needReach } from './terms.ts';

const JOBS = '/api/v1/jobs';

function withRetryAfter(thrown: unknown): never {
  if (!(thrown instanceof Refused) || thrown.reason !== 'throttled') throw thrown;
  throw new Problem(429, thrown.diagnostics, { 'Retry-After': '10' });
}

export function jobRoutes(api: Api): void {
  const { services } = api;
  api.route(
    {
      method: 'post',
      path: JOBS,
      rule: scope('run'),
      id: 'submitJob',
      summary: 'Run the notebook in the body, or a stored one, as a batch job',
      parameters: SUBMIT_PARAMETERS,
      requestBody: NOTEBOOK_BODY && { ...NOTEBOOK_BODY, required: false },
      responses: SUBMIT_RESPONSES,
    },
    ({ context, caller }) => {
      const order = jobOrderIn(context);
      needReach(caller, order);
      return services.bodies.read(context.req.raw, async (body) => {
        const { job } = await submitJob(caller, services, { ...order, body }).catch(withRetryAfter);
        const { publicUrl } = services.settings;
        const base = publicUrl ? new URL(publicUrl).pathname.slice(0, -1) : '';
        return context.json(job, 202, { Location: `${base}${JOBS}/${job.id}` });
      });
    },
  );
  api.route(
    {
      method: 'get',
      path: JOBS,
      rule: scope('run', 'admin'),
      id: 'listJobs',
      summary: "Your jobs or, for an administrator, anybody's",
      query: jobQuery,
      responses: { 200: JOB_PAGE },
    },
    ({ caller, query }) => listJobs(caller, query),
  );

  const [path, responses] = [`${JOBS}/{id}`, { 200: JOB_ANSWER, ...UNKNOWN_JOB }];
  api.route(
    { method: 'get', path, rule: JOB, id: 'showJob', summary: 'How a job stands', responses },
    async ({ context, caller, params }) => {
      const job = await showJob(caller, params.id);
      return context.json(job, 200, hasEnded(job) ? {} : { 'Retry-After': '1' });
    },
  );
  api.route(
    {
      method: 'post',
      path: `${path}/cancel`,
      rule: JOB,
      id: 'cancelJob',
      summary: 'Cancel a job that waits or runs',
      responses: { ...responses, 409: refusal('It has ended, or has begun to change records.') },
    },
    ({ caller, params }) => cancelJob(caller, params.id, services),
  );
  api.route(
    {
      method: 'post',
      path: `${path}/retry`,
      rule: JOB,
      id: 'retryJob',
      summary: 'Queue a failed or cancelled job again. One that has its output only delivers what is missing',
      responses: {
        ...responses,
        409: refusal('It has neither failed nor been cancelled.'),
        410: refusal('It has expired.'),
        ...TOO_MANY_ANSWER,
      },
    },
    ({ caller, params }) => retryJob(caller, params.id, services).catch(withRetryAfter),
  );
  api.route(
    {
      method: 'delete',
      path,
      rule: JOB,
      id: 'deleteJob',
      summary: 'Delete a job that has ended, with its output',
      responses: { 204: { description: 'Deleted.' }, ...UNKNOWN_JOB, 409: refusal('It waits or runs.') },
    },
    ({ caller, params }) => deleteJob(caller, params.id),
  );
}
