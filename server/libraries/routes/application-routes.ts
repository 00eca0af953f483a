import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json } from '../../http/openapi.ts';
import { library } from '../../rights/rules.ts';
import {
  applicationLink,
  deleteApplication,
  listApplications,
  readApplication,
  saveApplication,
} from '../applications.ts';
import { applicationBody, applicationSchema } from '../shapes.ts';
import {
  addressIn,
  conditionIn,
  CONDITIONS,
  DONE,
  IF_MATCH,
  LIBRARY,
  matchIn,
  STALE,
  tagged,
  UNKNOWN,
} from './common.ts';

const APPLICATION = `${LIBRARY}/applications/{name}`;
const ONE = json('The application, with its ETag.', applicationSchema);

export function applicationRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: `${LIBRARY}/applications`,
      id: 'listApplications',
      summary: "List a library's links to other tools",
      rule: library('read'),
      responses: { 200: json('The applications.', z.array(applicationSchema)), ...UNKNOWN },
    },
    ({ caller, params }) => listApplications(caller, params.library),
  );
  api.route(
    {
      method: 'get',
      path: APPLICATION,
      id: 'getApplication',
      summary: 'Describe an application',
      rule: library('read'),
      responses: { 200: ONE, ...UNKNOWN },
    },
    async ({ context, caller, params }) => tagged(context, await readApplication(caller, addressIn(params))),
  );
  api.route(
    {
      method: 'put',
      path: APPLICATION,
      id: 'saveApplication',
      summary: 'Add or change an application',
      rule: library('write'),
      parameters: CONDITIONS,
      body: applicationBody,
      responses: { 200: ONE, 201: ONE, ...UNKNOWN, ...STALE },
    },
    async ({ context, caller, params, body }) => {
      const condition = conditionIn(context);
      return tagged(context, await saveApplication(caller, addressIn(params), body, condition), condition === 'new');
    },
  );
  api.route(
    {
      method: 'delete',
      path: APPLICATION,
      id: 'deleteApplication',
      summary: 'Delete an application',
      rule: library('write'),
      parameters: IF_MATCH,
      responses: { ...DONE, 412: STALE[412] },
    },
    ({ context, caller, params }) => deleteApplication(caller, addressIn(params), matchIn(context)),
  );
  api.route(
    {
      method: 'post',
      path: `${APPLICATION}/link`,
      id: 'linkToApplication',
      summary: "Spell out an application's address with these values",
      rule: library('read'),
      body: z.strictObject({ values: z.record(z.string(), z.string().max(2000)).default({}) }),
      responses: { 200: json('The address.', z.object({ url: z.string() })), ...UNKNOWN },
    },
    async ({ caller, params, body }) => ({ url: await applicationLink(caller, addressIn(params), body.values) }),
  );
}
