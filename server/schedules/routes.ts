import * as z from 'zod';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { CHANGE_SCHEDULES, SEE_SCHEDULES } from '../rights/schedule-rights.ts';
import { previewSchedule } from './preview.ts';
import { runNow } from './run-now.ts';
import { listRuns, PAGE_RUNS } from './runs.ts';
import { addSchedule, changeSchedule, deleteSchedule, listSchedules, showSchedule } from './schedules.ts';
import {
  instantSchema,
  newScheduleSchema,
  previewBody,
  previewSchema,
  runSchema,
  scheduleChangeSchema,
  scheduleSchema,
} from './shapes.ts';

const [ALL, ONE] = ['/api/v1/schedules', '/api/v1/schedules/{id}'];
const UNKNOWN = { 404: refusal('There is no such schedule, or nothing of a name that it gives.') };
const TAKEN = { 409: refusal('The name is taken, or the owner is disabled.') };
const SCHEDULE = json('The schedule.', scheduleSchema);

function definitionRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: ALL,
      id: 'listSchedules',
      summary: "One's own schedules or, for an administrator, a user's or all",
      rule: SEE_SCHEDULES,
      query: z.object({ library: z.string(), notebook: z.string(), user: z.string(), all: z.stringbool() }).partial(),
      responses: { 200: json('By owner and name.', z.object({ schedules: z.array(scheduleSchema) })) },
    },
    async ({ caller, query }) => ({ schedules: await listSchedules(caller, query) }),
  );
  api.route(
    {
      method: 'post',
      path: ALL,
      id: 'addSchedule',
      summary: 'Add a schedule',
      rule: CHANGE_SCHEDULES,
      body: newScheduleSchema,
      responses: { 201: SCHEDULE, ...UNKNOWN, ...TAKEN },
    },
    async ({ caller, body, context }) => {
      const schedule = await addSchedule(caller, body);
      return context.json(schedule, 201, { Location: `${ALL}/${schedule.id}` });
    },
  );
  api.route(
    {
      method: 'get',
      path: ONE,
      id: 'showSchedule',
      summary: "A schedule, by its id or by the name of one's own",
      rule: SEE_SCHEDULES,
      responses: { 200: SCHEDULE, ...UNKNOWN },
    },
    ({ caller, params }) => showSchedule(caller, params.id),
  );
  api.route(
    {
      method: 'patch',
      path: ONE,
      id: 'changeSchedule',
      summary: 'Change, pause or resume a schedule. What the body leaves out stays, and null takes a key away.',
      rule: CHANGE_SCHEDULES,
      body: scheduleChangeSchema,
      responses: { 200: SCHEDULE, ...UNKNOWN, ...TAKEN },
    },
    ({ caller, params, body }) => changeSchedule(caller, params.id, body),
  );
  api.route(
    {
      method: 'delete',
      path: ONE,
      id: 'deleteSchedule',
      summary: 'Delete a schedule and its past runs. Its jobs stay.',
      rule: CHANGE_SCHEDULES,
      responses: { 204: { description: 'It is deleted.' }, ...UNKNOWN },
    },
    async ({ caller, params }) => void (await deleteSchedule(caller, params.id)),
  );
}

export function scheduleRoutes(api: Api): void {
  definitionRoutes(api);
  api.route(
    {
      method: 'post',
      path: `${ALL}/preview`,
      id: 'previewSchedule',
      summary: "The next times of a cron expression, each with its inputs' values",
      rule: CHANGE_SCHEDULES,
      body: previewBody,
      responses: { 200: json('Nothing is stored.', previewSchema), ...UNKNOWN },
    },
    ({ caller, body }) => previewSchedule(caller, body),
  );
  api.route(
    {
      method: 'post',
      path: `${ONE}/run`,
      id: 'runSchedule',
      summary: "Submit a schedule's job now",
      rule: CHANGE_SCHEDULES,
      query: z.object({
        at: instantSchema.optional().describe('The time to reckon the inputs from. By default, now.'),
      }),
      responses: {
        202: json('The run, with its job.', runSchema),
        ...UNKNOWN,
        409: refusal('The owner is disabled, or the pinned version is gone.'),
        429: refusal('The owner has too many jobs waiting.'),
      },
    },
    async ({ caller, params, query, context }) => {
      const run = await runNow(caller, api.services, params.id, query.at);
      return context.json(run, 202, { Location: `/api/v1/jobs/${run.jobId}` });
    },
  );
  const whole = z.coerce.number().int().min(1);
  api.route(
    {
      method: 'get',
      path: `${ONE}/runs`,
      id: 'listScheduleRuns',
      summary: "What became of each of a schedule's times",
      rule: SEE_SCHEDULES,
      query: z.object({ before: whole.optional(), limit: whole.max(PAGE_RUNS.most).optional() }),
      responses: {
        200: json('The newest first.', z.object({ runs: z.array(runSchema), next: z.int().optional() })),
        ...UNKNOWN,
      },
    },
    ({ caller, params, query }) => listRuns(caller, params.id, query),
  );
}
