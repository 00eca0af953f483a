import { ReadableStream } from 'node:stream/web';
import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { fileHeaders } from '../../http/file-headers.ts';
import { json, refusal } from '../../http/openapi.ts';
import { userFiles as ownThings } from '../../rights/rules.ts';
import { deleteInboxDocument, listInbox, markRead, openInboxDocument } from '../inbox.ts';
import { inboxDocumentSchema } from '../shapes.ts';

const ONE = '/api/v1/inbox/{id}';
const UNKNOWN = { 404: refusal("The user's inbox has no such document.") };
const pageSchema = z.object({ total: z.int(), unread: z.int(), documents: z.array(inboxDocumentSchema) });

export function inboxRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/inbox',
      id: 'listInbox',
      summary: "The documents in the user's inbox",
      rule: ownThings('read'),
      query: z.object({
        unread: z.stringbool().optional(),
        limit: z.coerce.number().int().min(0).max(1000).optional().describe('By default, 100.'),
        offset: z.coerce.number().int().min(0).optional(),
      }),
      responses: { 200: json('The newest first.', pageSchema) },
    },
    ({ caller, query }) => listInbox(caller, query),
  );
  api.route(
    {
      method: 'get',
      path: `${ONE}/content`,
      id: 'readInboxDocument',
      summary: 'Download a document, which marks it as read',
      rule: ownThings('read'),
      query: z.object({ inline: z.stringbool().optional().describe('For showing it in a browser.') }),
      responses: {
        200: { description: 'The file.', content: { '*/*': { schema: { type: 'string', format: 'binary' } } } },
        ...UNKNOWN,
      },
    },
    async ({ caller, params, query, context }) => {
      const { document, bytes } = await openInboxDocument(caller, params.id);
      const headers = {
        ...fileHeaders(document, query.inline ? 'inline' : 'attachment'),
        'Content-Length': String(document.size),
      };
      if (context.req.method === 'HEAD') return new Response(null, { headers });
      return new Response(ReadableStream.from(bytes) as BodyInit, { headers });
    },
  );
  api.route(
    {
      method: 'patch',
      path: ONE,
      id: 'markInboxDocument',
      summary: 'Mark a document as read or unread',
      rule: ownThings('write'),
      body: z.strictObject({ read: z.boolean() }),
      responses: { 200: json('The document.', inboxDocumentSchema), ...UNKNOWN },
    },
    ({ caller, params, body }) => markRead(caller, params.id, body.read),
  );
  api.route(
    {
      method: 'delete',
      path: ONE,
      id: 'deleteInboxDocument',
      summary: 'Delete a document',
      rule: ownThings('write'),
      responses: { 204: { description: 'It is deleted.' }, ...UNKNOWN },
    },
    ({ caller, params }) => deleteInboxDocument(caller, params.id),
  );
}
