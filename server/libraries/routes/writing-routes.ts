import { type RouteConfig } from '@hono/zod-openapi';
import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json, refusal } from '../../http/openapi.ts';
import { refused } from '../../rights/refused.ts';
import { COPY_NOTEBOOK, library, notebook } from '../../rights/rules.ts';
import { changeNotebook } from '../change.ts';
import { targetOf } from '../commit.ts';
import { copyNotebook } from '../copy.ts';
import { discardDraft, restoreVersion, saveNotebook } from '../save.ts';
import { deletedSchema, notebookSchema, savedSchema } from '../shapes.ts';
import { deleteNotebook, listTrash, purgeNotebook, undeleteNotebook } from '../trash.ts';
import {
  addressIn,
  comment,
  conditionIn,
  CONDITIONS,
  DONE,
  IF_MATCH,
  LIBRARY,
  matchIn,
  NOTEBOOK,
  STALE,
  tagged,
  TAKEN,
  UNKNOWN,
  versionOr,
  workshops,
} from './common.ts';

const BYTES = { type: 'string', format: 'binary' } as const;
const UPLOAD: RouteConfig['requestBody'] = {
  required: true,
  description:
    'A path keeps the data that it had, unless other data is sent. In a form, file.NAME and data.PATH (percent-encoded) hold new data, and data is JSON with the hash of each stored attachment to keep, by path.',
  content: {
    'application/yaml': { schema: { type: 'string' } },
    'application/zip': { schema: BYTES },
    'multipart/form-data': {
      schema: {
        type: 'object',
        required: ['notebook'],
        properties: { notebook: BYTES, data: { type: 'string' } },
        additionalProperties: BYTES,
      },
    },
  },
};
const INFO = json('The notebook.', notebookSchema);
const SAVED = json('It is on disk. The ETag is the new one.', savedSchema);
const FAULTY = { 422: refusal('The notebook or its data has an error.') };

const uploadQuery = z.object({
  comment,
  data: z.enum(['none']).optional().describe('Stores a template: no records, but its record layouts and logos.'),
  executeOnly: z.stringbool().optional().describe('Only its owner can change this.'),
});

function uploadRoutes(api: Api): void {
  const workshop = workshops(api.services);
  const routes = [
    { path: NOTEBOOK, id: 'saveNotebook', summary: 'Check a notebook, and save it as a new version' },
    { path: `${NOTEBOOK}/draft`, id: 'keepNotebook', summary: 'Keep a notebook as its draft, whatever its faults' },
  ];
  for (const route of routes) {
    api.route(
      {
        ...route,
        method: 'put',
        rule: library('write'),
        query: uploadQuery,
        parameters: CONDITIONS,
        requestBody: UPLOAD,
        responses: { 200: SAVED, 201: SAVED, ...UNKNOWN, ...STALE, ...FAULTY },
      },
      async ({ context, caller, params, query: { data, ...how } }) => {
        const [address, condition] = [addressIn(params), conditionIn(context)];
        // A write that is bound to fail is refused before its data is read.
        await targetOf(caller, address, condition);
        const saving = { ...how, condition, isDraft: route.path !== NOTEBOOK, withoutData: data === 'none' };
        const contentType = context.req.header('Content-Type') ?? '';
        const saved = await api.services.bodies.read(context.req.raw, (body) =>
          saveNotebook(caller, workshop(context), address, { body, contentType }, saving),
        );
        return tagged(context, saved, condition === 'new');
      },
    );
  }
}

function trashRoutes(api: Api): void {
  api.route(
    {
      method: 'delete',
      path: NOTEBOOK,
      id: 'deleteNotebook',
      summary: "Put a notebook in its library's trash",
      rule: notebook('write'),
      parameters: IF_MATCH,
      responses: { 200: json('Its id in the trash.', z.object({ id: z.string() })), ...UNKNOWN, 412: STALE[412] },
    },
    ({ context, caller, params }) => deleteNotebook(caller, addressIn(params), matchIn(context)),
  );
  api.route(
    {
      method: 'get',
      path: `${LIBRARY}/trash`,
      id: 'listTrash',
      summary: "List a library's deleted notebooks",
      rule: library('write'),
      responses: { 200: json('The latest first.', z.array(deletedSchema)), ...UNKNOWN },
    },
    ({ caller, params }) => listTrash(caller, params.library),
  );
  api.route(
    {
      method: 'post',
      path: `${LIBRARY}/trash/{id}/restore`,
      id: 'undeleteNotebook',
      summary: 'Bring a deleted notebook back, with all its versions',
      rule: library('write'),
      body: z.strictObject({ name: z.string().optional() }),
      responses: { 200: INFO, ...UNKNOWN, ...TAKEN },
    },
    ({ caller, params, body }) => undeleteNotebook(caller, params.library, params.id, body.name),
  );
  api.route(
    {
      method: 'delete',
      path: `${LIBRARY}/trash/{id}`,
      id: 'purgeNotebook',
      summary: 'Delete a notebook for good. Only its owner can',
      rule: library('write'),
      responses: DONE,
    },
    ({ caller, params }) => purgeNotebook(caller, params.library, params.id),
  );
}

export function writingRoutes(api: Api): void {
  const workshop = workshops(api.services);
  uploadRoutes(api);
  trashRoutes(api);
  api.route(
    {
      method: 'delete',
      path: `${NOTEBOOK}/draft`,
      id: 'discardDraft',
      summary: "Discard a notebook's draft",
      rule: notebook('write'),
      parameters: IF_MATCH,
      responses: { 200: INFO, ...UNKNOWN, 409: refusal('It has never been saved.'), ...STALE },
    },
    async ({ context, caller, params }) =>
      tagged(context, await discardDraft(caller, addressIn(params), conditionIn(context))),
  );
  api.route(
    {
      method: 'post',
      path: `${NOTEBOOK}/versions/{version}/restore`,
      id: 'restoreVersion',
      summary: 'Save an old version again, as the newest',
      rule: notebook('write'),
      parameters: IF_MATCH,
      body: z.strictObject({ comment, discardDraft: z.boolean().optional() }),
      responses: { 200: SAVED, ...UNKNOWN, 409: refusal('It has a draft.'), ...STALE, ...FAULTY },
    },
    async ({ context, caller, params, body }) => {
      const version = versionOr().safeParse(params.version).data;
      if (version === undefined) throw refused('unknown', 'unknown-version', 'A version is a number.');
      const restoring = { ...body, condition: conditionIn(context) };
      return tagged(context, await restoreVersion(caller, workshop(context), addressIn(params), version, restoring));
    },
  );
  api.route(
    {
      method: 'patch',
      path: NOTEBOOK,
      id: 'changeNotebook',
      summary: 'Rename a notebook; or, as its owner, move it, give it away or make it execute-only',
      rule: notebook('write'),
      body: z
        .strictObject({ library: z.string(), name: z.string(), owner: z.string(), executeOnly: z.boolean() })
        .partial(),
      responses: { 200: INFO, ...UNKNOWN, ...TAKEN },
    },
    ({ caller, params, body }) => changeNotebook(caller, addressIn(params), body),
  );
  api.route(
    {
      method: 'post',
      path: `${NOTEBOOK}/copy`,
      id: 'copyNotebook',
      summary: 'Copy one version into a library that the user may write in',
      rule: COPY_NOTEBOOK,
      body: z.strictObject({
        library: z.string(),
        name: z.string(),
        version: z.union([z.int().min(1), z.literal('draft')]).optional(),
        data: z.boolean().optional().describe('With false, the copy is a template.'),
      }),
      responses: { 201: INFO, ...UNKNOWN, ...TAKEN },
    },
    async ({ context, caller, params, body }) => {
      caller.rights.needScope('write');
      return tagged(context, await copyNotebook(caller, workshop(context), addressIn(params), body), true);
    },
  );
}
