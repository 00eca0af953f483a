import { z } from '@hono/zod-openapi';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { SCOPES } from '../rights/actor.ts';
import { PERSON, SIGNED_IN } from '../rights/rules.ts';
import { profileFor } from '../users/profiles.ts';
import { arrivalOf } from './arrival.ts';
import { writeLoginCookie } from './cookies.ts';
import { addLogin, revokeLogins } from './logins.ts';
import { changePassword } from './passwords.ts';
import { ended, typedText, waysInSchema } from './schemas.ts';
import { waysIn } from './ways-in.ts';

const me = z.object({
  team: z.boolean().describe('Whether the server demands a login.'),
  user: z.object({
    name: z.string(),
    fullName: z.string().optional(),
    administrator: z.boolean(),
    groups: z.array(z.string()),
  }),
  profile: z.looseObject({}).describe('What the user may do, and within which limits.'),
  token: z.object({ scopes: z.array(z.enum(SCOPES)), libraries: z.array(z.string()).optional() }).optional(),
});

export function meRoutes(api: Api): void {
  api.route(
    {
      method: 'get',
      path: '/api/v1/me',
      id: 'me',
      summary: 'Who is asking',
      rule: SIGNED_IN,
      responses: { 200: json('The user.', me) },
    },
    async ({ caller }) => {
      const { name, fullName, administrator, groups, scopes, libraries } = caller.actor;
      return {
        team: api.services.settings.team,
        user: { name, fullName, administrator, groups },
        profile: await profileFor(caller),
        token: scopes && { scopes, libraries },
      };
    },
  );

  api.route(
    {
      method: 'get',
      path: '/api/v1/me/sign-in',
      id: 'ownSignIn',
      summary: 'Your password, identities, logins and tokens',
      rule: PERSON,
      responses: { 200: json('No secret.', waysInSchema) },
    },
    ({ caller }) => waysIn(caller),
  );

  api.route(
    {
      method: 'put',
      path: '/api/v1/me/password',
      id: 'changePassword',
      summary: 'Change your password, and end your other logins',
      rule: PERSON,
      body: z.strictObject({ current: typedText, password: typedText }),
      responses: {
        204: { description: 'The cookie holds a new login.' },
        429: refusal('Too many attempts have failed.'),
      },
    },
    async ({ context, caller, body }) => {
      const arrival = arrivalOf(context, api.services);
      const login = await changePassword(caller, body.current, body.password, () =>
        addLogin(arrival, caller.actor.name, 'password'),
      );
      writeLoginCookie(context, arrival.settings, login);
    },
  );

  api.route(
    {
      method: 'delete',
      path: '/api/v1/me/logins',
      id: 'endOtherLogins',
      summary: 'End all your logins but this one',
      rule: PERSON,
      responses: { 200: json('How many.', ended) },
    },
    async ({ caller }) => ({ ended: await revokeLogins(caller, {}) }),
  );

  api.route(
    {
      method: 'delete',
      path: '/api/v1/me/logins/{id}',
      id: 'endOwnLogin',
      summary: 'End a login of yours',
      rule: PERSON,
      responses: { 204: { description: 'It has ended.' }, 404: refusal('You have no such login.') },
    },
    async ({ caller, params }) => void (await revokeLogins(caller, { id: params.id })),
  );
}
