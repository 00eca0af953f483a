// The routes that change a user file as a whole, or who may use it.
import { z } from '@hono/zod-openapi';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { refused } from '../../rights/refused.ts';
import { ADMINISTRATOR, userFile } from '../../rights/rules.ts';
import type { Tending } from '../errands/tend.ts';
import { grantOn, grantsOn } from '../grants.ts';
import { listEveryones } from '../listing.ts';
import { purge } from '../purge.ts';
import { aboutSchema, infoSchema, purgedSchema, purgingSchema } from '../shapes.ts';
import { FILE, type FileCall, flag, nameIn, send, UNKNOWN, WORKED } from './common.ts';

const OWN = userFile('own', 'write');
const TENDED = {
  method: 'post',
  rule: OWN,
  responses: { 200: json('The file as it is now.', infoSchema), ...WORKED },
} as const;
const STALE = { 412: refusal('The file has another revision.') };
const revision = z.string().optional().describe('Only if the file still has this revision.');
const FOR_GOOD = 'So that it cannot be retrieved.';

async function setGrant(call: FileCall, rights: string): Promise<void> {
  const { type, holder } = call.params;
  if (type !== 'user' && type !== 'group')
    throw refused('unknown', 'unknown-holder', `A grant is for a user or a group, not for a ${type}.`);
  await grantOn(call.caller, nameIn(call), { holder: { type, name: holder }, rights });
}

function grantRoutes(api: Api): void {
  const grant = z.object({
    holder: z.object({ type: z.enum(['user', 'group']), name: z.string() }),
    rights: z.string(),
  });
  api.route(
    {
      method: 'get',
      path: `${FILE}/grants`,
      id: 'listUserFileGrants',
      summary: 'Who else may use a user file',
      rule: userFile('own', 'read'),
      responses: { 200: json('The grants.', z.object({ grants: z.array(grant) })), ...UNKNOWN },
    },
    async (call) => ({ grants: await grantsOn(call.caller, nameIn(call)) }),
  );
  const one = {
    path: `${FILE}/grants/{type}/{holder}`,
    rule: OWN,
    description: 'The type is user or group. Every user is in the group everyone.',
    responses: { 204: { description: 'It holds from the next request on.' }, ...UNKNOWN },
  };
  const body = z.strictObject({ rights: z.string().min(1).describe('Any of R, U, A and D. R is always included.') });
  api.route({ ...one, method: 'put', id: 'grantUserFile', summary: 'Set the rights on a user file', body }, (call) =>
    setGrant(call, call.body.rights),
  );
  api.route(
    { ...one, method: 'delete', id: 'revokeUserFile', summary: 'Take the rights on a user file away' },
    (call) => setGrant(call, ''),
  );
}

function administrationRoutes(api: Api): void {
  const [path, rule, unknown] = ['/api/v1/all-user-files', ADMINISTRATOR, { 404: refusal('There is no such user.') }];
  api.route(
    {
      method: 'get',
      path,
      id: 'listAllUserFiles',
      summary: 'The files of all users',
      rule,
      query: z.object({ owner: z.string().optional() }),
      responses: { 200: json('By owner and name.', z.object({ files: z.array(infoSchema) })), ...unknown },
    },
    async ({ caller, query }) => ({ files: await listEveryones(caller, query.owner) }),
  );
  api.route(
    {
      method: 'post',
      path: `${path}/purge`,
      id: 'purgeUserFiles',
      summary: 'Remove for good what can no longer be retrieved, and old receipts',
      rule,
      body: purgingSchema,
      responses: { 200: json('What has gone.', purgedSchema), ...unknown },
    },
    ({ caller, body }) => purge(caller, body),
  );
}

export function userFileTendingRoutes(api: Api): void {
  const tend = (call: FileCall, tending: Tending): Promise<Response> =>
    send(api, call, 'tendUserFile', { name: nameIn(call), ...tending }, { action: tending.action });

  api.route(
    {
      ...TENDED,
      method: 'patch',
      path: FILE,
      id: 'describeUserFile',
      summary: 'Change the description or the expiry date',
      body: aboutSchema,
    },
    (call) => tend(call, { action: 'describe', ...call.body }),
  );
  api.route(
    {
      ...TENDED,
      path: `${FILE}/undo`,
      id: 'undoUserFile',
      summary: 'Take the last change to a user file back',
      description: 'It takes the rights that the change back needs.',
      rule: userFile('R', 'write'),
      body: z.strictObject({ revision }),
      responses: { ...TENDED.responses, ...STALE },
    },
    (call) => tend(call, { action: 'undo', ...call.body }),
  );
  api.route(
    {
      ...TENDED,
      path: `${FILE}/clear`,
      id: 'clearUserFile',
      summary: 'Take all records out of a user file',
      body: z.strictObject({ forGood: z.boolean().optional().describe(FOR_GOOD) }),
    },
    (call) => tend(call, { action: 'clear', ...call.body }),
  );
  api.route(
    {
      ...TENDED,
      path: `${FILE}/retrieve`,
      id: 'retrieveUserFile',
      summary: 'Bring a deleted file, or cleared records, back',
    },
    (call) => tend(call, { action: 'retrieve' }),
  );
  api.route(
    {
      method: 'delete',
      path: FILE,
      id: 'deleteUserFile',
      summary: 'Delete a user file',
      rule: OWN,
      query: z.object({ forGood: flag.describe(FOR_GOOD), revision }),
      responses: { 204: { description: 'It is deleted.' }, ...WORKED, ...STALE },
    },
    async (call) => {
      await tend(call, { action: 'delete', forGood: call.query.forGood === 'true', revision: call.query.revision });
    },
  );
  grantRoutes(api);
  administrationRoutes(api);
}
