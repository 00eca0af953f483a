import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { notebook } from '../rights/rules.ts';
import { changeLocks, lockChangeSchema, locksShownSchema, readLocks } from './locks.ts';

const PATH = '/api/v1/libraries/{library}/notebooks/{name}/locks';

export function lockRoutes(api: Api): void {
  const responses = {
    200: json('The locks.', locksShownSchema),
    404: refusal('There is no such notebook, or it has never been saved.'),
  };
  api.route(
    {
      method: 'get',
      path: PATH,
      id: 'readLocks',
      summary: "A notebook's locks, and the transactions that you may run",
      rule: notebook('run'),
      responses,
    },
    ({ caller, params }) => readLocks(caller, params.library, params.name),
  );
  api.route(
    {
      method: 'patch',
      path: PATH,
      id: 'changeLocks',
      summary: 'Lock or unlock a notebook',
      rule: notebook('own'),
      body: lockChangeSchema,
      responses: {
        ...responses,
        409: refusal('It has records in its text, so it must be execute-only.'),
        412: refusal('It has been saved since that version.'),
        422: refusal('The lines cannot be locked alone.'),
      },
    },
    ({ caller, params, body }) => changeLocks(caller, params.library, params.name, body),
  );
}
