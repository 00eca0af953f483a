import { z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { FORMATS } from '../../layouts/index.ts';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { errandReply } from '../http/send-errand.ts';
import { ADMINISTRATOR, SIGNED_IN } from '../rights/rules.ts';
import { accessOf } from '../runs/access.ts';
import { checkedSite, currentSite, logosOf, type StoredSite, storedSite, storeSite } from './stored-site.ts';

const draft = z.strictObject({
  text: z.string().describe("A site file's text."),
  logos: z
    .record(z.string(), z.string().startsWith('data:'))
    .default({})
    .describe('The logos that it names, as data: URLs in base64.'),
});

const stored = json(
  'The stored site. Its text is empty if there is none.',
  draft.extend({
    revision: z.string().describe('Also its ETag.'),
    changedBy: z.string().optional(),
    changedAt: z.string().optional(),
    fileKeys: z.array(z.string()).describe('The keys of the layout that --site sets.'),
  }),
);
const FAULTY = { 422: refusal('The site has a fault.') };
const STALE = { 412: refusal('If-Match names an older revision.') };

function expectedRevision({ req }: Context): string | undefined {
  const given = req.header('If-Match')?.trim();
  // A proxy that compresses makes an ETag weak.
  return given === '*' ? undefined : given?.replace(/^(W\/)?"|"$/g, '');
}

export function siteRoutes(api: Api): void {
  const { store, pool, settings } = api.services;
  const fileKeys = Object.keys(settings.site?.layout ?? {});
  const shown = (context: Context, site: StoredSite): Response =>
    context.json({ ...site, fileKeys }, 200, { ETag: `"${site.revision}"` });
  const own = { path: '/api/v1/site/stored', rule: ADMINISTRATOR };

  // The notebook page asks for it, so that it prints what the server does.
  api.route(
    {
      method: 'get',
      path: '/api/v1/site',
      rule: SIGNED_IN,
      id: 'site',
      summary: "The site's standard title and look",
      responses: {
        200: json(
          'The stored site over that of --site, with logos as data: URLs. It may have no layout.',
          z.looseObject({}),
        ),
      },
    },
    async ({ context }) => {
      const tree = (await currentSite(store, settings.site))?.tree ?? { fanfoldSite: '1' };
      return context.json(tree as Record<string, string>, 200, { 'Cache-Control': 'no-cache' });
    },
  );

  api.route(
    {
      ...own,
      method: 'get',
      id: 'storedSite',
      summary: 'The stored site as it was written',
      responses: { 200: stored },
    },
    async ({ context, caller }) => shown(context, await storedSite(caller)),
  );

  api.route(
    {
      ...own,
      method: 'put',
      id: 'storeSite',
      summary: 'Store the site. It holds from the next run on.',
      body: draft,
      responses: { 200: stored, ...FAULTY, ...STALE },
    },
    async ({ context, caller, body }) => {
      const checked = await checkedSite(body.text, 'site', logosOf(body));
      return shown(context, await storeSite(caller, checked, expectedRevision(context)));
    },
  );

  api.route(
    {
      ...own,
      method: 'delete',
      id: 'removeSite',
      summary: 'Remove the stored site',
      responses: { 200: stored, ...STALE },
    },
    async ({ context, caller }) => shown(context, await storeSite(caller, undefined, expectedRevision(context))),
  );

  api.route(
    {
      method: 'post',
      path: '/api/v1/site/preview',
      rule: ADMINISTRATOR,
      id: 'previewSite',
      summary: 'Print a sample report with a site, without storing it',
      query: z.object({ format: z.enum(['text', 'pdf']).optional() }),
      body: draft,
      responses: { 200: { description: 'The report or, without a format, its drawing for the page.' }, ...FAULTY },
    },
    ({ context, caller, query: { format }, body }) => {
      const input = { ...body, format, fromFile: settings.site, fonts: settings.fonts, user: caller.actor.name };
      const headers = format && { 'Content-Type': FORMATS[format].mediaType };
      return errandReply(context, pool, { errand: 'sitePreview', input, access: accessOf(caller) }, headers);
    },
  );
}
