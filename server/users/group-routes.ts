import * as z from 'zod';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR } from '../rights/rules.ts';
import { addGroup, changeGroup, deleteGroup, listGroups, showGroup } from './groups.ts';
import { grantable } from './held.ts';
import { groupChangeSchema, groupSchema, heldSchema } from './shapes.ts';

const ALL = { path: '/api/v1/groups', rule: ADMINISTRATOR };
const ONE = { path: '/api/v1/groups/{name}', rule: ADMINISTRATOR };
const UNKNOWN = { 404: refusal('A group, a user, a library or a file that the request names does not exist.') };
const GROUP = { 200: json('The group.', groupSchema), ...UNKNOWN };

export function groupRoutes(api: Api): void {
  api.route(
    {
      ...ALL,
      method: 'get',
      id: 'listGroups',
      summary: 'The groups, with their members and grants',
      responses: { 200: json('In the order of their names.', z.object({ groups: z.array(groupSchema) })) },
    },
    async ({ caller }) => ({ groups: await listGroups(caller) }),
  );
  api.route(
    {
      ...ALL,
      method: 'post',
      id: 'addGroup',
      summary: 'Add a group',
      body: groupChangeSchema.extend({ name: z.string() }),
      responses: { 201: GROUP[200], ...UNKNOWN, 409: refusal('The name is taken.') },
    },
    async ({ caller, body, context }) => {
      const group = await addGroup(caller, body);
      return context.json(group, 201, { Location: `${ALL.path}/${encodeURIComponent(group.name)}` });
    },
  );
  api.route({ ...ONE, method: 'get', id: 'showGroup', summary: 'A group', responses: GROUP }, ({ caller, params }) =>
    showGroup(caller, params.name),
  );
  api.route(
    {
      ...ONE,
      method: 'patch',
      id: 'changeGroup',
      summary: 'Change a group. What the body leaves out stays as it is.',
      body: groupChangeSchema,
      responses: { ...GROUP, 409: refusal('Nobody can leave the group everyone.') },
    },
    ({ caller, params, body }) => changeGroup(caller, params.name, body),
  );
  api.route(
    {
      ...ONE,
      method: 'delete',
      id: 'deleteGroup',
      summary: 'Delete a group and its grants. Its members stay.',
      responses: { 204: { description: 'It is deleted.' }, ...UNKNOWN, 409: refusal('It is the group everyone.') },
    },
    async ({ caller, params }) => void (await deleteGroup(caller, params.name)),
  );
  api.route(
    {
      method: 'get',
      path: '/api/v1/grantable',
      id: 'grantable',
      summary: 'What a user or a group can be granted',
      rule: ADMINISTRATOR,
      responses: { 200: json('Names, by kind.', z.record(heldSchema.shape.kind, z.array(z.string()))) },
    },
    ({ caller }) => grantable(caller.store),
  );
}
