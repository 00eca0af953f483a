// What the libraries' routes have in common.
import { type RouteConfig } from '@hono/zod-openapi';
import { type Context } from 'hono';
import * as z from 'zod';
import { openExits } from '../../exits/open-exits.ts';
import { refusal } from '../../http/openapi.ts';
import { errandReply } from '../../http/send-errand.ts';
import { type Services } from '../../http/services.ts';
import { refused } from '../../rights/refused.ts';
import { type Condition } from '../conditions.ts';
import { type Address } from '../shapes.ts';
import { type Workshop } from '../workshop.ts';

export const LIBRARY = '/api/v1/libraries/{library}';
export const NOTEBOOK = `${LIBRARY}/notebooks/{name}`;

export const UNKNOWN: RouteConfig['responses'] = {
  404: refusal('There is no such thing, or the user may not see it.'),
};
export const DONE: RouteConfig['responses'] = { 204: { description: 'It is done.' }, ...UNKNOWN };
export const TAKEN: RouteConfig['responses'] = { 409: refusal('The name is taken.') };
export const STALE: RouteConfig['responses'] = {
  412: refusal('It has been changed since it was read, or the name is taken.'),
  428: refusal('The request has neither If-Match nor If-None-Match.'),
};

const MATCH = {
  name: 'If-Match',
  in: 'header',
  description: 'The ETag that was last read.',
  schema: { type: 'string' },
} as const;
export const IF_MATCH: RouteConfig['parameters'] = [MATCH];
export const CONDITIONS: RouteConfig['parameters'] = [
  MATCH,
  { name: 'If-None-Match', in: 'header', description: 'For a new one.', schema: { type: 'string', enum: ['*'] } },
];

export const comment = z.string().max(1000).optional().describe('Why it was changed.');

/** A version's number in a query or a path, or one of some words. */
export function versionOr<const W extends string = never>(...words: W[]): z.ZodType<number | W, string> {
  const pattern = new RegExp(`^(${['\\d{1,9}', ...words].join('|')})$`);
  return z
    .string()
    .regex(pattern, `Write ${["a version's number", ...words].join(' or ')}`)
    .transform((text) => (/\d/.test(text) ? Number(text) : (text as W)));
}

export function addressIn({ library, name }: Readonly<Record<string, string>>): Address {
  return { library, name };
}

/** Undefined without a tag to match. A proxy that compresses makes tags weak, so that mark is passed over. */
export function matchIn({ req }: Context): string[] | undefined {
  const header = req.header('If-Match')?.trim();
  if (header === undefined || header === '*') return undefined;
  return header.split(',').map((tag) => `"${tag.trim().replace(/^W\/|"/g, '')}"`);
}

export function conditionIn(context: Context): Condition {
  const [tags, isNew] = [matchIn(context), context.req.header('If-None-Match')?.trim() === '*'];
  if (tags ? !isNew : isNew) return tags ?? 'new';
  throw refused(
    'needs-condition',
    'needs-condition',
    'Send either If-Match with the ETag that you read, to change it, or If-None-Match: * to make a new one.',
  );
}

export function tagged(context: Context, answer: { readonly etag: string }, isNew = false): Response {
  return context.json(answer, isNew ? 201 : 200, { ETag: answer.etag });
}

/** The server's workers, for the time of one request. */
export function workshops({ pool, settings }: Services): (context: Context) => Workshop {
  const exits = openExits(settings);
  return (context) => ({
    installation: settings,
    send: (errand, input, supplies) => errandReply(context, pool, { errand, input, exits, ...supplies }),
  });
}
