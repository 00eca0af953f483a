import * as z from 'zod';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR, SIGNED_IN } from '../rights/rules.ts';
import { templateBody, templateSchema } from './shapes.ts';
import { deleteTemplate, listTemplates, putTemplate, showTemplate } from './templates.ts';

const path = '/api/v1/job-templates/{name}';
const UNKNOWN = { 404: refusal('There is no such template, or no such destination.') };
const TEMPLATE = json('The template.', templateSchema);

export function jobTemplateRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/job-templates',
      id: 'listJobTemplates',
      summary: "The job templates, and the one that the caller's profile names",
      rule: SIGNED_IN,
      responses: {
        200: json('By name.', z.object({ templates: z.array(templateSchema), default: z.string().nullable() })),
      },
    },
    ({ caller }) => listTemplates(caller),
  );
  api.route(
    {
      method: 'get',
      path,
      id: 'showJobTemplate',
      summary: 'A job template',
      rule: SIGNED_IN,
      responses: { 200: TEMPLATE, ...UNKNOWN },
    },
    ({ caller, params }) => showTemplate(caller, params.name),
  );
  api.route(
    {
      method: 'put',
      path,
      id: 'putJobTemplate',
      summary: 'Make or replace a job template. With If-None-Match: *, only make it.',
      rule: ADMINISTRATOR,
      body: templateBody,
      responses: { 200: TEMPLATE, 201: TEMPLATE, ...UNKNOWN, 409: refusal('It exists, and was only to be made.') },
    },
    async ({ caller, params, body, context }) => {
      const onlyNew = context.req.header('If-None-Match') === '*';
      const { template, isNew } = await putTemplate(caller, params.name, body, { onlyNew });
      return context.json(template, isNew ? 201 : 200);
    },
  );
  api.route(
    {
      method: 'delete',
      path,
      id: 'deleteJobTemplate',
      summary: 'Delete a job template',
      rule: ADMINISTRATOR,
      responses: {
        204: { description: 'It is deleted.' },
        ...UNKNOWN,
        409: refusal('A profile or a schedule names it.'),
      },
    },
    async ({ caller, params }) => void (await deleteTemplate(caller, params.name)),
  );
}
