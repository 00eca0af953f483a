import * as z from 'zod';
import { type Api } from '../../http/api.ts';
import { json } from '../../http/openapi.ts';
import { library, notebook, NOTEBOOK_LABEL, scope } from '../../rights/rules.ts';
import { download, readContent, readData, readOutline } from '../content.ts';
import { compareVersions, listVersions } from '../history.ts';
import { listNotebooks, notebookInfo } from '../listing.ts';
import {
  contentSchema,
  differenceSchema,
  notebookSchema,
  outlineSchema,
  statusSchema,
  versionSchema,
} from '../shapes.ts';
import { notebookStatus } from '../status.ts';
import { addressIn, LIBRARY, NOTEBOOK, tagged, UNKNOWN, versionOr, workshops } from './common.ts';

const TYPES = { yaml: 'application/yaml', bundle: 'application/zip', data: 'application/octet-stream' };
const BYTES = { schema: { type: 'string', format: 'binary' } } as const;
const READ = { method: 'get', rule: notebook('read') } as const;
const LIST = {
  method: 'get',
  query: z.object({ q: z.string().optional().describe('Words to find in names, titles, notes, owners and files.') }),
  responses: { 200: json('The notebooks.', z.array(notebookSchema)), ...UNKNOWN },
} as const;
const version = versionOr('draft', 'saved')
  .optional()
  .describe('By default the draft, for those who may write, and else the last saved version.');

function attachment(name: string): string {
  return `attachment; filename="${name.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${encodeURIComponent(name)}`;
}

export function readingRoutes(api: Api): void {
  const workshop = workshops(api.services);
  api.route(
    { ...LIST, path: '/api/v1/notebooks', id: 'searchNotebooks', summary: 'Search all libraries', rule: scope('read') },
    ({ caller, query }) => listNotebooks(caller, undefined, query.q),
  );
  api.route(
    {
      ...LIST,
      path: `${LIBRARY}/notebooks`,
      id: 'listNotebooks',
      summary: 'List or search a library',
      rule: library('read'),
    },
    ({ caller, params, query }) => listNotebooks(caller, params.library, query.q),
  );
  api.route(
    {
      ...READ,
      path: NOTEBOOK,
      id: 'getNotebook',
      summary: "Read a notebook's text, with the hashes of its data",
      query: z.object({ version }),
      responses: { 200: json('The notebook, with its ETag.', contentSchema), ...UNKNOWN },
    },
    async ({ context, caller, params, query }) =>
      tagged(context, await readContent(caller, addressIn(params), query.version)),
  );
  api.route(
    {
      method: 'get',
      path: `${NOTEBOOK}/info`,
      id: 'getNotebookInfo',
      summary: 'Describe a notebook without its text',
      rule: NOTEBOOK_LABEL,
      responses: { 200: json('The notebook, with its ETag.', notebookSchema), ...UNKNOWN },
    },
    async ({ context, caller, params }) => tagged(context, await notebookInfo(caller, addressIn(params))),
  );
  api.route(
    {
      method: 'get',
      path: `${NOTEBOOK}/outline`,
      id: 'getNotebookOutline',
      summary: "List a saved notebook's transactions and their inputs",
      rule: NOTEBOOK_LABEL,
      query: z.object({ version: versionOr().optional() }),
      responses: { 200: json('What a run can be given.', outlineSchema), ...UNKNOWN },
    },
    ({ caller, params, query }) => readOutline(caller, addressIn(params), query.version),
  );
  api.route(
    {
      ...READ,
      path: `${NOTEBOOK}/data/{hash}`,
      id: 'getNotebookData',
      summary: 'Download one attachment of any version',
      responses: { 200: { description: 'Its bytes.', content: { [TYPES.data]: BYTES } }, ...UNKNOWN },
    },
    async ({ caller, params }) =>
      new Response((await readData(caller, addressIn(params), params.hash)) as Uint8Array<ArrayBuffer>, {
        headers: { 'Content-Type': TYPES.data, 'Content-Disposition': 'attachment' },
      }),
  );
  api.route(
    {
      ...READ,
      path: `${NOTEBOOK}/download`,
      id: 'downloadNotebook',
      summary: 'Download a notebook file, or a bundle with its data',
      query: z.object({ version, format: z.enum(['yaml', 'bundle']).default('yaml') }),
      responses: {
        200: { description: 'The file.', content: { [TYPES.yaml]: BYTES, [TYPES.bundle]: BYTES } },
        ...UNKNOWN,
      },
    },
    async ({ context, caller, params, query }) => {
      const { fileName, response } = await download(caller, workshop(context), addressIn(params), query);
      response.headers.set('Content-Type', TYPES[query.format]);
      response.headers.set('Content-Disposition', attachment(fileName));
      return response;
    },
  );
  api.route(
    {
      ...READ,
      path: `${NOTEBOOK}/versions`,
      id: 'listVersions',
      summary: "List a notebook's versions, the newest first",
      responses: { 200: json('The versions.', z.array(versionSchema)), ...UNKNOWN },
    },
    ({ caller, params }) => listVersions(caller, addressIn(params)),
  );
  api.route(
    {
      ...READ,
      path: `${NOTEBOOK}/diff`,
      id: 'compareVersions',
      summary: 'Compare two versions; by default, the last and the one before',
      query: z.object({ from: versionOr('draft').optional(), to: versionOr('draft').optional() }),
      responses: { 200: json('What has changed.', differenceSchema), ...UNKNOWN },
    },
    ({ context, caller, params, query }) => compareVersions(caller, workshop(context), addressIn(params), query),
  );
  api.route(
    {
      ...READ,
      path: `${NOTEBOOK}/status`,
      id: 'getNotebookStatus',
      summary: 'Check the last saved version against its data as that is now',
      responses: { 200: json('Its status.', statusSchema), ...UNKNOWN },
    },
    ({ context, caller, params }) => notebookStatus(caller, workshop(context), addressIn(params)),
  );
}
