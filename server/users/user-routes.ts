import { type RouteConfig } from '@hono/zod-openapi';
import * as z from 'zod';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR } from '../rights/rules.ts';
import { addUser } from './add-user.ts';
import { changeUser } from './change-user.ts';
import { deleteUsers, holdingsOf } from './delete-users.ts';
import { listUsers, showUser } from './read-users.ts';
import {
  changeSchema,
  deletedSchema,
  deletionSchema,
  filterSchema,
  holdingsSchema,
  newUserSchema,
  userSchema,
} from './shapes.ts';

const ALL = { path: '/api/v1/users', rule: ADMINISTRATOR };
const ONE = { path: '/api/v1/users/{name}', rule: ADMINISTRATOR };
export const UNKNOWN: RouteConfig['responses'] = {
  404: refusal('A user, a group, a library or a file that the request names does not exist.'),
};
export const LAST: RouteConfig['responses'] = { 409: refusal('No administrator would be left.') };
export const DELETED: RouteConfig['responses'] = {
  200: json('What became of all that they had.', deletedSchema),
  ...UNKNOWN,
  409: refusal('No administrator would be left, or a notebook has no heir and is not dropped.'),
};

export function userRoutes(api: Api): void {
  api.route(
    {
      ...ALL,
      method: 'get',
      id: 'listUsers',
      summary: 'The users, in the order of their names',
      query: filterSchema,
      responses: { 200: json('Those that pass every filter.', z.object({ users: z.array(userSchema) })), ...UNKNOWN },
    },
    async ({ caller, query }) => ({ users: await listUsers(caller, query) }),
  );
  api.route(
    {
      ...ALL,
      method: 'post',
      id: 'addUser',
      summary: 'Add a user, with a private library and no password',
      body: newUserSchema,
      responses: { 201: json('The user.', userSchema), ...UNKNOWN, 409: refusal('The name is taken.') },
    },
    async ({ caller, body, context }) => {
      const user = await addUser(caller, body);
      return context.json(user, 201, { Location: `${ALL.path}/${encodeURIComponent(user.name)}` });
    },
  );
  api.route(
    {
      ...ONE,
      method: 'get',
      id: 'showUser',
      summary: 'A user',
      responses: { 200: json('The user.', userSchema), ...UNKNOWN },
    },
    ({ caller, params }) => showUser(caller, params.name),
  );
  api.route(
    {
      ...ONE,
      method: 'patch',
      id: 'changeUser',
      summary: 'Change a user. What the body leaves out stays as it is.',
      body: changeSchema,
      responses: { 200: json('The user.', userSchema), ...UNKNOWN, ...LAST },
    },
    ({ caller, params, body }) => changeUser(caller, params.name, body),
  );
  api.route(
    {
      ...ONE,
      path: `${ONE.path}/holdings`,
      method: 'get',
      id: 'userHoldings',
      summary: 'All that deleting a user would touch',
      responses: { 200: json('Their notebooks and applications, and counts of the rest.', holdingsSchema), ...UNKNOWN },
    },
    ({ caller, params }) => holdingsOf(caller, params.name),
  );
  api.route(
    {
      ...ONE,
      method: 'delete',
      id: 'deleteUser',
      summary: 'Delete a user, with their grants, tokens and logins',
      query: deletionSchema.pick({ heir: true, drop: true }),
      responses: DELETED,
    },
    ({ caller, params, query }) => deleteUsers(caller, { users: [params.name], ...query }),
  );
}
