import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { refused } from '../../rights/refused.ts';
import { ADMINISTRATOR, library, scope } from '../../rights/rules.ts';
import { copiesSchema, copyLibrary } from '../copy-library.ts';
import { addLibrary, changeLibrary, deleteLibrary, libraryInfo, listLibraries } from '../libraries.ts';
import { listMembers, setMember } from '../members.ts';
import { librarySchema, statusSchema } from '../shapes.ts';
import { driftReport } from '../status.ts';
import { DONE, LIBRARY, TAKEN, UNKNOWN, workshops } from './common.ts';

const settings = z.strictObject({
  name: z.string(),
  kind: z.enum(['common', 'public']),
  description: z.string().max(2000).nullish(),
});
const holder = z.object({ type: z.enum(['user', 'group']), name: z.string() });
const ONE = json('The library.', librarySchema);

function memberRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: `${LIBRARY}/members`,
      id: 'listLibraryMembers',
      summary: "List a common library's members",
      rule: ADMINISTRATOR,
      responses: { 200: json('Users and groups.', z.array(holder)), ...UNKNOWN },
    },
    ({ caller, params }) => listMembers(caller, params.library),
  );
  for (const [method, verb] of [
    ['put', 'Add'],
    ['delete', 'Remove'],
  ] as const) {
    api.route(
      {
        method,
        path: `${LIBRARY}/members/{type}/{member}`,
        id: `${verb.toLowerCase()}LibraryMember`,
        summary: `${verb} a member, whose type is user or group`,
        rule: ADMINISTRATOR,
        responses: { ...DONE, 409: refusal('Only a common library has members.') },
      },
      ({ caller, params: { library: name, type, member } }) => {
        if (type !== 'user' && type !== 'group')
          throw refused('malformed', 'bad-request', 'A member is a user or a group.');
        return setMember(caller, name, { type, name: member }, method === 'put');
      },
    );
  }
}

export function libraryRoutes(api: Api): void {
  const workshop = workshops(api.services);
  api.route(
    {
      method: 'get',
      path: '/api/v1/libraries',
      id: 'listLibraries',
      summary: 'List the libraries that the user can see',
      rule: scope('read'),
      responses: { 200: json('The libraries.', z.array(librarySchema)) },
    },
    ({ caller }) => listLibraries(caller),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/libraries',
      id: 'addLibrary',
      summary: 'Add a common or public library',
      rule: ADMINISTRATOR,
      body: settings,
      responses: { 201: ONE, ...TAKEN },
    },
    async ({ context, caller, body }) => context.json(await addLibrary(caller, body), 201),
  );
  api.route(
    {
      method: 'get',
      path: LIBRARY,
      id: 'getLibrary',
      summary: "Describe a library. ~ is the user's own",
      rule: library('read'),
      responses: { 200: ONE, ...UNKNOWN },
    },
    ({ caller, params }) => libraryInfo(caller, params.library),
  );
  api.route(
    {
      method: 'patch',
      path: LIBRARY,
      id: 'changeLibrary',
      summary: "Change a library's name, kind or description",
      rule: ADMINISTRATOR,
      body: settings.partial(),
      responses: { 200: ONE, ...UNKNOWN, ...TAKEN },
    },
    ({ caller, params, body }) => changeLibrary(caller, params.library, body),
  );
  api.route(
    {
      method: 'delete',
      path: LIBRARY,
      id: 'deleteLibrary',
      summary: 'Delete a library for good',
      rule: ADMINISTRATOR,
      query: z.object({ contents: z.enum(['delete']).optional().describe('Needed unless it is empty.') }),
      responses: { ...DONE, 409: refusal('It is private, or not empty.') },
    },
    ({ caller, params, query }) => deleteLibrary(caller, params.library, query.contents === 'delete'),
  );
  api.route(
    {
      method: 'post',
      path: `${LIBRARY}/copy`,
      id: 'copyLibrary',
      summary: 'Copy the last version of each of its notebooks into another library',
      rule: ADMINISTRATOR,
      body: z.strictObject({ library: z.string() }),
      responses: { 200: json('What became of each.', copiesSchema), ...UNKNOWN, 409: refusal('It is the same one.') },
    },
    ({ context, caller, params, body }) => copyLibrary(caller, workshop(context), params.library, body.library),
  );
  memberRoutes(api);
  api.route(
    {
      method: 'get',
      path: '/api/v1/drift',
      id: 'driftReport',
      summary: 'Check every saved notebook against its data as that is now',
      rule: ADMINISTRATOR,
      query: z.object({ library: z.string().optional() }),
      responses: { 200: json('The status of each.', z.array(statusSchema)), ...UNKNOWN },
    },
    ({ context, caller, query }) => driftReport(caller, workshop(context), query.library),
  );
}
