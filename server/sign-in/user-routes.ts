import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ADMINISTRATOR } from '../rights/rules.ts';
import { pageAddress } from './arrival.ts';
import { addIdentity, removeIdentity } from './identities.ts';
import { LINK_HOURS, makeLink } from './links.ts';
import { revokeLogins } from './logins.ts';
import { removePassword, setPassword } from './passwords.ts';
import { ended, identityKey, typedText, waysInSchema } from './schemas.ts';
import { waysIn } from './ways-in.ts';

const USER = '/api/v1/users/{name}';
const NO_USER = { 404: refusal('There is no such user.') };
const DONE = { 204: { description: 'Done.' }, ...NO_USER };
const NO_TOKEN = 'No token can do this.';

/** What an administrator does about another's ways in. */
export function userSignInRoutes(api: Api): void {
  const rule = ADMINISTRATOR;
  api.route(
    {
      method: 'get',
      path: `${USER}/sign-in`,
      id: 'userSignIn',
      summary: "A user's password, link, identities, logins and tokens",
      rule,
      responses: { 200: json('No secret.', waysInSchema), ...NO_USER },
    },
    ({ caller, params }) => waysIn(caller, params.name),
  );
  api.route(
    {
      method: 'put',
      path: `${USER}/password`,
      id: 'setPassword',
      summary: "Set a user's password, and end their logins",
      description: NO_TOKEN,
      rule,
      body: z.strictObject({ password: typedText }),
      responses: DONE,
    },
    ({ caller, params, body }) => setPassword(caller, params.name, body.password),
  );
  api.route(
    {
      method: 'delete',
      path: `${USER}/password`,
      id: 'removePassword',
      summary: "Take a user's password and link away, and end their logins",
      rule,
      responses: DONE,
    },
    ({ caller, params }) => removePassword(caller, params.name),
  );
  api.route(
    {
      method: 'post',
      path: `${USER}/link`,
      id: 'makeLink',
      summary: 'Make a one-time link by which a user sets a password',
      description: NO_TOKEN,
      rule,
      body: z.strictObject({ hours: z.int().min(1).max(LINK_HOURS.most).default(LINK_HOURS.usual) }),
      responses: {
        201: json('It is never shown again.', z.object({ url: z.string(), expiresAt: z.iso.datetime() })),
        ...NO_USER,
      },
    },
    async ({ context, caller, params, body }) => {
      const { path, expiresAt } = await makeLink(caller, params.name, body.hours);
      return context.json({ url: pageAddress(context, api.services) + path, expiresAt }, 201);
    },
  );
  api.route(
    {
      method: 'delete',
      path: `${USER}/logins`,
      id: 'endLogins',
      summary: 'Sign a user out everywhere',
      rule,
      responses: { 200: json('How many.', ended), ...NO_USER },
    },
    async ({ caller, params }) => ({ ended: await revokeLogins(caller, { user: params.name }) }),
  );
  api.route(
    {
      method: 'post',
      path: `${USER}/identities`,
      id: 'addIdentity',
      summary: "Connect a provider's account to a user",
      description: NO_TOKEN,
      rule,
      body: identityKey,
      responses: DONE,
    },
    ({ caller, params, body }) => addIdentity(caller, params.name, body),
  );
  api.route(
    {
      method: 'delete',
      path: `${USER}/identities`,
      id: 'removeIdentity',
      summary: "Disconnect a provider's account from a user",
      rule,
      query: identityKey,
      responses: DONE,
    },
    ({ caller, params, query }) => removeIdentity(caller, params.name, query),
  );
}
