import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { ADMINISTRATOR, scope } from '../../rights/rules.ts';
import { defineDestination, deleteDestination, listDefinitions, showDefinition } from '../definitions.ts';
import { listDestinations } from '../destinations.ts';
import { definitionSchema, destinationSchema, trialSchema } from '../shapes.ts';
import { tryDestination } from '../try-destination.ts';

const ALL = { path: '/api/v1/destination-definitions', rule: ADMINISTRATOR };
const ONE = { path: `${ALL.path}/{name}`, rule: ADMINISTRATOR };
const UNKNOWN = { 404: refusal('A destination, a user or a group that the request names does not exist.') };
const DEFINITION = { 200: json('The definition, without its secret.', definitionSchema), ...UNKNOWN };

export function destinationRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/destinations',
      id: 'listDestinations',
      summary: 'The destinations that the user may send to',
      rule: scope('run', 'read'),
      responses: { 200: json('In the order of their names.', z.object({ destinations: z.array(destinationSchema) })) },
    },
    async ({ caller }) => ({ destinations: await listDestinations(caller) }),
  );
  api.route(
    {
      ...ALL,
      method: 'get',
      id: 'listDestinationDefinitions',
      summary: 'All destinations, with their settings',
      responses: { 200: json('In the order of their names.', z.object({ destinations: z.array(definitionSchema) })) },
    },
    async ({ caller }) => ({ destinations: await listDefinitions(caller) }),
  );
  api.route(
    { ...ONE, method: 'get', id: 'showDestination', summary: "A destination's settings", responses: DEFINITION },
    ({ caller, params }) => showDefinition(caller, params.name),
  );
  api.route(
    {
      ...ONE,
      method: 'put',
      id: 'defineDestination',
      summary: 'Make or replace a destination. With If-None-Match: *, only make one.',
      body: definitionSchema,
      responses: {
        ...DEFINITION,
        201: DEFINITION[200],
        409: refusal('The name is taken, or INBOX would change its kind.'),
      },
    },
    async ({ caller, params, body, context }) => {
      const onlyNew = context.req.header('If-None-Match') === '*';
      const { definition, isNew } = await defineDestination(caller, params.name, body, { onlyNew });
      return context.json(definition, isNew ? 201 : 200);
    },
  );
  api.route(
    {
      ...ONE,
      method: 'delete',
      id: 'deleteDestination',
      summary: 'Delete a destination',
      responses: { 204: { description: 'It is deleted.' }, ...UNKNOWN, 409: refusal('It is INBOX.') },
    },
    async ({ caller, params }) => void (await deleteDestination(caller, params.name)),
  );
  api.route(
    {
      ...ONE,
      path: `${ONE.path}/test`,
      method: 'post',
      id: 'testDestination',
      summary: 'Send a small document to a destination',
      body: z.strictObject({ to: z.array(z.string()).optional().describe('Addresses, or users for an inbox.') }),
      responses: { 200: json('Whether it arrived.', trialSchema), ...UNKNOWN },
    },
    ({ caller, params, body }) => tryDestination(caller, params.name, body.to),
  );
}
