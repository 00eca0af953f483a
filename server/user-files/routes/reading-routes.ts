import { z } from '@hono/zod-openapi';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { refused } from '../../rights/refused.ts';
import { userFile, userFiles } from '../../rights/rules.ts';
import { infoOf, listOf } from '../listing.ts';
import { noteReading, noteSending } from '../reading.ts';
import { readReceipt } from '../receipts.ts';
import { infoSchema, listSchema, receiptSchema } from '../shapes.ts';
import { allowingProfile } from '../store-shelf.ts';
import { AS_BYTES, BINARY, FILE, FILES, nameIn, send, UNKNOWN, WORKED } from './common.ts';

const READ = { method: 'get', rule: userFile('R', 'read') } as const;
const FOR_THE_PAGE = "The engine's own columns. Other programs render a report with the format that they need.";

function recordRoutes(api: Api): void {
  api.route(
    {
      ...READ,
      path: `${FILE}/data`,
      id: 'readUserFile',
      summary: "The records of a user file, for the browser's engine",
      responses: {
        200: { description: FOR_THE_PAGE, content: BINARY },
        304: { description: 'If-None-Match has its ETag.' },
        ...WORKED,
      },
    },
    async (call) => {
      const [{ caller, context }, name] = [call, nameIn(call)];
      await allowingProfile(caller, caller.actor.mode, 'browser');
      // Taken first: records that are newer than their tag are only fetched once more.
      const { revision, status, may } = await infoOf(caller, name);
      const ETag = `"${[revision, ...may].join('.')}"`;
      if (status === 'in-use' && context.req.header('If-None-Match') === ETag)
        return new Response(null, { status: 304, headers: { ETag } });
      await noteReading(caller, name, 'read');
      return send(api, call, 'packUserFile', { name }, { headers: { ...AS_BYTES, ETag } });
    },
  );
  api.route(
    {
      ...READ,
      path: `${FILE}/log`,
      id: 'readUserFileLog',
      summary: "The log of a user file, for the browser's engine",
      description: 'Whoever has a grant gets the changes since it was given.',
      responses: { 200: { description: FOR_THE_PAGE, content: BINARY }, ...WORKED },
    },
    async (call) => {
      await noteSending(call.caller, nameIn(call), 'read-log');
      return send(api, call, 'packUserFileLog', { name: nameIn(call) }, { headers: AS_BYTES });
    },
  );
  api.route(
    {
      ...READ,
      path: `${FILE}/pack`,
      id: 'exportUserFile',
      summary: 'A user file with its description, to import elsewhere',
      responses: { 200: { description: 'Without its log and its grants.', content: BINARY }, ...WORKED },
    },
    async (call) => {
      await noteSending(call.caller, nameIn(call), 'export');
      return send(api, call, 'packUserFile', { name: nameIn(call) }, { headers: AS_BYTES });
    },
  );
}

export function userFileReadingRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: FILES,
      id: 'listUserFiles',
      summary: "The user's own files and those granted to them, with their quotas",
      rule: userFiles('read'),
      responses: { 200: json('The files.', listSchema) },
    },
    ({ caller }) => listOf(caller),
  );
  api.route(
    {
      method: 'get',
      path: `${FILES}/receipt`,
      id: 'showUserFileReceipt',
      summary: 'What an idempotency key has done to a user file',
      rule: userFiles('read'),
      query: z.object({
        key: z.string(),
        request: z.string().optional().describe('The digest that was sent with it.'),
      }),
      responses: {
        200: json('It has no receipt if the key is unused.', z.object({ receipt: receiptSchema.optional() })),
        409: refusal('The key was used for another request.'),
      },
    },
    async ({ caller, query: { key, request } }) => {
      const kept = await readReceipt(caller, key);
      if (kept && request !== undefined && request !== kept.request)
        throw refused('conflict', 'key-reused', `The idempotency key ${key} has been used for another request.`);
      return { receipt: kept && { ...kept.receipt, repeated: true } };
    },
  );
  api.route(
    {
      ...READ,
      path: FILE,
      id: 'showUserFile',
      summary: "A user file's fields, status and record count",
      responses: { 200: json('The file.', infoSchema), ...UNKNOWN },
    },
    (call) => infoOf(call.caller, nameIn(call)),
  );
  recordRoutes(api);
}
