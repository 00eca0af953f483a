import { Readable } from 'node:stream';
import { type RouteConfig, z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR, ADMINISTRATOR_IN_PERSON } from '../rights/rules.ts';
import { timestamp } from '../store/store.ts';
import { EXISTING, load, loadedSchema } from './load.ts';
import { choiceSchema, choosesAny } from './objects.ts';
import { unload } from './unload.ts';
import { backUp, restore } from './whole.ts';

const FILE = { 'application/gzip': { schema: { type: 'string', format: 'binary' } } } as const;
const requestBody: RouteConfig['requestBody'] = {
  required: true,
  description: 'A backup, of any size.',
  content: FILE,
};
const REFUSALS = {
  409: refusal('Something in the store is in the way, or missing. Nothing was changed.'),
  422: refusal('The file is damaged, is no backup, or comes from a newer release.'),
};
const flag = z.stringbool().optional();

/** It goes to a file as it comes, and so needs no limit. */
async function* bodyOf({ req: { raw } }: Context): AsyncGenerator<Uint8Array> {
  try {
    // Cancelling the stream would cut the connection before a refusal is sent.
    yield* raw.body?.values({ preventCancel: true }) ?? [];
  } finally {
    raw.body?.pipeTo(new WritableStream()).catch(() => undefined);
  }
}

export function backupRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/backup',
      id: 'backUp',
      summary: 'A backup of everything, or of the chosen objects',
      rule: ADMINISTRATOR,
      query: choiceSchema,
      responses: {
        200: { description: 'The store at one moment.', content: FILE },
        404: refusal('A pattern matches nothing.'),
      },
    },
    async ({ context, caller, query }) => {
      const headers = {
        'Content-Type': 'application/gzip',
        'Content-Disposition': `attachment; filename="${timestamp().slice(0, 19).replaceAll(':', '')}.fanfold-backup"`,
      };
      // Hono answers HEAD by dropping the body of a GET unread, which would leave its file behind.
      if (context.req.method === 'HEAD') return new Response(null, { headers });
      const bytes = await (choosesAny(query) ? unload(caller, query) : backUp(caller));
      const { signal } = context.req.raw;
      if (signal.aborted) bytes.destroy();
      signal.addEventListener('abort', () => bytes.destroy());
      return new Response(Readable.toWeb(bytes) as ReadableStream, { headers });
    },
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/backup/restore',
      id: 'restoreBackup',
      summary: 'Make the store what it was at a backup. Every login ends.',
      rule: ADMINISTRATOR_IN_PERSON,
      query: z.object({ replace: flag.describe('Needed unless the store is empty.') }),
      requestBody,
      responses: {
        200: json('What the store now has.', z.object({ madeAt: z.string(), contents: z.string() })),
        ...REFUSALS,
      },
    },
    ({ context, caller, query }) => restore(caller, bodyOf(context), query),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/backup/load',
      id: 'loadObjects',
      summary: "Put a backup's objects, or the chosen ones, beside those of the store",
      rule: ADMINISTRATOR_IN_PERSON,
      query: choiceSchema.extend({
        existing: z.enum(EXISTING).optional().describe('What to do with one that the store has. By default, refuse.'),
        owner: z.string().optional().describe('Gets the notebooks whose owner is no user here.'),
        dryRun: flag,
      }),
      requestBody,
      responses: {
        200: json('What became of each.', loadedSchema),
        404: refusal('A pattern matches nothing.'),
        ...REFUSALS,
      },
    },
    ({ context, caller, query }) => load(caller, bodyOf(context), query),
  );
}
