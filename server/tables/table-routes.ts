// For the page's engine. Other programs change a table by a transaction, at the routes named apply.
import { z } from '@hono/zod-openapi';
import { FORBIDDEN } from '../../core/index.ts';
import { audit } from '../audit/audit.ts';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { errandReply } from '../http/send-errand.ts';
import { type Caller } from '../rights/caller.ts';
import { refused } from '../rights/refused.ts';
import { CHANGE_SHARED_FILE, sharedFile } from '../rights/rules.ts';
import { accessOf } from '../runs/access.ts';
import { openingFor } from '../shared-files/read-files.ts';
import { whyNoValues } from '../shared-files/reader-routes.ts';
import { type Opening } from '../shared-files/recipe.ts';

const PATH = '/api/v1/shared-files/{name}';
const BYTES = 'application/octet-stream';
const content = { [BYTES]: { schema: { type: 'string', format: 'binary' } } } as const;
const REFUSED = {
  404: refusal('There is no such shared file, or the user has no right on it.'),
  422: refusal('It is not a table with a primary key, or its database refuses.'),
  503: refusal('Too many requests are waiting.'),
};
const flag = z.enum(['true', 'false']).optional();
const idempotency = z.object({ key: z.string(), request: z.string().max(200).describe('A digest of what is asked.') });

export function tableRoutes(api: Api): void {
  const { pool, bodies, settings } = api.services;
  const asking = async (caller: Caller, name: string): Promise<{ opening: Opening; folder?: string }> => {
    const opening = await openingFor(caller, name);
    const why = await whyNoValues(caller, opening, 'browser');
    if (why) throw refused('forbidden', FORBIDDEN, why);
    return { opening, folder: settings.data };
  };
  const reads = [
    ['records', 'tableRecords', 'The records of a shared table with their ids and stamps'],
    ['log', 'tableLog', "A shared table's log: all of it for an administrator, and else the user's own changes"],
  ] as const;
  for (const [part, errand, summary] of reads) {
    const responses = { 200: { description: "The engine's own columns.", content }, ...REFUSED };
    api.route(
      { method: 'get', path: `${PATH}/${part}`, id: errand, summary, rule: sharedFile('R'), responses },
      async ({ context, caller, params }) => {
        const input = await asking(caller, params.name);
        const name = input.opening.recipes.get(input.opening.key)?.name ?? params.name;
        await caller.store.write(() => audit(caller, 'file.read', name, { part }));
        return errandReply(context, pool, { errand, input, access: accessOf(caller) }, { 'Content-Type': BYTES });
      },
    );
  }
  api.route(
    {
      method: 'get',
      path: `${PATH}/receipt`,
      id: 'tableReceipt',
      summary: "What the user's change with an idempotency key has done to a shared table",
      rule: sharedFile('R'),
      query: idempotency,
      responses: { 200: json('It has a receipt if there was such a change.', z.looseObject({})), ...REFUSED },
    },
    async ({ context, caller, params, query }) => {
      const input = { ...(await asking(caller, params.name)), idempotency: query };
      return errandReply(context, pool, { errand: 'tableReceipt', input, access: accessOf(caller) });
    },
  );
  api.route(
    {
      method: 'post',
      path: `${PATH}/changes`,
      id: 'changeTable',
      summary: "Apply a change that the page's engine has worked out to a shared table",
      rule: CHANGE_SHARED_FILE,
      query: idempotency.partial().extend({ dryRun: flag, log: flag, transaction: z.string().max(200).optional() }),
      requestBody: { description: 'The change, as the engine packs it.', required: true, content },
      responses: {
        200: json(
          'Only done has changed anything.',
          z.looseObject({ outcome: z.enum(['done', 'problems', 'conflicts']) }),
        ),
        ...REFUSED,
      },
    },
    async ({ context, caller, params, query: { key, request = '', dryRun, log, transaction } }) => {
      const how = { dryRun: dryRun === 'true', log: log === 'true', transaction };
      const applying = { ...how, idempotency: key === undefined ? undefined : { key, request } };
      const input = { ...(await asking(caller, params.name)), applying };
      return bodies.read(context.req.raw, (body) =>
        errandReply(context, pool, { errand: 'changeTable', input, body, access: accessOf(caller) }),
      );
    },
  );
}
