import * as z from 'zod';
import { FORMATS } from '../../layouts/index.ts';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { errandReply, errandResult } from '../http/send-errand.ts';
import { ADMINISTRATOR } from '../rights/rules.ts';
import { accessOf } from '../runs/access.ts';
import { changeMany } from './change-many.ts';
import { deleteUsers } from './delete-users.ts';
import { importUsers } from './import-users.ts';
import { listUsers } from './read-users.ts';
import { deletionSchema, filterSchema, manyChangeSchema, outcomeSchema } from './shapes.ts';
import { DELETED, LAST, UNKNOWN } from './user-routes.ts';
import { tableOfUsers } from './user-table.ts';

const FILE = { schema: { type: 'string', format: 'binary' } } as const;

const flag = (description: string): z.ZodOptional<z.ZodType<boolean, string>> =>
  z.stringbool().optional().describe(description);

const importQuery = z.strictObject({
  dryRun: flag('Say what would happen, and change nothing.'),
  update: flag('Change the users who exist.'),
  addGroups: flag('Add the groups that are missing.'),
  ignore: z.string().optional().describe('Headings to pass over, with a line feed between each two.'),
  name: z.string().default('users').describe("The file's name, for diagnostics."),
  ...Object.fromEntries(
    ['sheet', 'range', 'table', 'encoding', 'delimiter', 'skip', 'footer'].map((key) => [
      key,
      z.string().optional().describe('As for a file in a notebook.'),
    ]),
  ),
});

const importedSchema = outcomeSchema.extend({
  addedGroups: z.array(z.string()),
  warnings: z.array(z.looseObject({ code: z.string(), message: z.string() })),
});

/** Each works on many users at once, and on all of them or none. */
export function manyUserRoutes(api: Api): void {
  const { pool, bodies } = api.services;
  api.route(
    {
      method: 'post',
      path: '/api/v1/user-changes',
      id: 'changeUsers',
      summary: 'Change many users at once',
      rule: ADMINISTRATOR,
      body: manyChangeSchema,
      responses: { 200: json('What changes for each.', outcomeSchema), ...UNKNOWN, ...LAST },
    },
    ({ caller, body }) => changeMany(caller, body),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/user-deletions',
      id: 'deleteUsers',
      summary: 'Delete many users at once',
      rule: ADMINISTRATOR,
      body: deletionSchema,
      responses: DELETED,
    },
    ({ caller, body }) => deleteUsers(caller, body),
  );
  api.route(
    {
      method: 'post',
      path: '/api/v1/user-table',
      id: 'importUsers',
      summary: 'Import users from CSV or xlsx',
      rule: ADMINISTRATOR,
      query: importQuery,
      requestBody: { required: true, content: { 'application/octet-stream': FILE } },
      responses: {
        200: json('What changes for each.', importedSchema),
        400: refusal('A diagnostic names each column or record that is at fault.'),
        ...LAST,
        413: refusal('The file is too large.'),
        422: refusal('The file cannot be read.'),
      },
    },
    async ({ caller, context, query: { dryRun, update, addGroups, ignore, name, ...keys } }) => {
      const table = await bodies.read(context.req.raw, (body) =>
        errandResult(context, pool, { errand: 'readUsers', input: { name, keys }, body, access: accessOf(caller) }),
      );
      return importUsers(caller, table, { dryRun, update, addGroups, ignore: ignore?.split('\n') });
    },
  );
  api.route(
    {
      method: 'get',
      path: '/api/v1/user-table',
      id: 'exportUsers',
      summary: 'Export users as a table that can be imported',
      rule: ADMINISTRATOR,
      query: filterSchema.extend({ format: z.enum(['csv', 'xlsx']).default('csv') }),
      responses: {
        200: { description: 'The table.', content: { 'text/csv': FILE, [FORMATS.xlsx.mediaType]: FILE } },
        ...UNKNOWN,
      },
    },
    async ({ caller, context, query: { format, ...filter } }) => {
      const input = { format, ...tableOfUsers(await listUsers(caller, filter)) };
      return errandReply(
        context,
        pool,
        { errand: 'writeUsers', input, access: accessOf(caller) },
        { 'Content-Type': FORMATS[format].mediaType, 'Content-Disposition': `attachment; filename="users.${format}"` },
      );
    },
  );
}
