import { z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { audit } from '../audit/audit.ts';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { ANYONE } from '../rights/rules.ts';
import { arrivalOf } from './arrival.ts';
import { takeCookie, writeLoginCookie } from './cookies.ts';
import { logInByLink } from './link-login.ts';
import { hasAdministrator, userOfLink } from './links.ts';
import { actorOfLogin, type NewLogin } from './logins.ts';
import { logInByPassword } from './password-login.ts';
import { typedText } from './schemas.ts';
import { digestOf } from './secrets.ts';
import { providerLabel } from './settings.ts';

const SIGNED_IN = json('The login is in a cookie.', z.object({ user: z.string() }));
const NO_LINK = refusal('The link has been used, or has expired.');
const REFUSED = refusal("The site's login hook has refused, or the Host or the Origin is foreign.");

const ways = z.object({
  provider: z.string().optional().describe('What to call the OpenID provider, if there is one.'),
  needsAdministrator: z.boolean(),
  notice: z.string().optional().describe("Why this browser's last sign-in at the provider failed. It is given once."),
});

export function loginRoutes(api: Api): void {
  const { services } = api;
  const { store, settings, hooks } = services;
  const welcome = (context: Context, login: NewLogin): object => {
    writeLoginCookie(context, settings, login);
    return { user: login.user };
  };

  api.open(
    {
      method: 'get',
      path: '/api/v1/login',
      id: 'waysIn',
      summary: 'The ways to sign in',
      rule: ANYONE,
      responses: { 200: json('The ways.', ways) },
    },
    async ({ context }) => ({
      provider: providerLabel(settings),
      needsAdministrator: settings.team && !(await hasAdministrator(store)),
      notice: takeCookie(context, settings, 'notice'),
    }),
  );

  api.open(
    {
      method: 'post',
      path: '/api/v1/login',
      id: 'logIn',
      summary: 'Sign in with a password',
      rule: ANYONE,
      body: z.strictObject({ name: typedText, password: typedText }),
      responses: {
        200: SIGNED_IN,
        401: refusal('The name or the password is wrong.'),
        403: REFUSED,
        429: refusal('Too many attempts have failed.'),
      },
    },
    async ({ context, body }) =>
      welcome(context, await logInByPassword(arrivalOf(context, services), body.name, body.password)),
  );

  api.open(
    {
      method: 'post',
      path: '/api/v1/logout',
      id: 'logOut',
      summary: "End this browser's login",
      rule: ANYONE,
      responses: { 204: { description: 'It has none now.' } },
    },
    async ({ context }) => {
      const [secret, address] = [takeCookie(context, settings, 'login'), services.addressOf(context)];
      if (secret === undefined) return;
      const actor = await actorOfLogin(services, secret);
      await store.write(async () => {
        await store.db.deleteFrom('logins').where('digest', '=', digestOf(secret)).execute();
        if (actor) await audit({ store, address, actor }, 'login.end', actor.name);
      });
      if (actor) await hooks.logout({ user: actor.name, address });
    },
  );

  api.open(
    {
      method: 'post',
      path: '/api/v1/link/check',
      id: 'checkLink',
      summary: 'Whom a one-time link is for',
      rule: ANYONE,
      body: z.strictObject({ secret: typedText }),
      responses: {
        200: json('Without a user, it makes the first administrator.', z.object({ user: z.string().optional() })),
        404: NO_LINK,
      },
    },
    async ({ body }) => ({ user: await userOfLink(store, body.secret) }),
  );

  api.open(
    {
      method: 'post',
      path: '/api/v1/link/use',
      id: 'useLink',
      summary: 'Set a password by a one-time link, and sign in',
      rule: ANYONE,
      body: z.strictObject({
        secret: typedText,
        password: typedText,
        name: typedText.optional().describe('Of the first administrator.'),
        fullName: typedText.optional(),
      }),
      responses: { 200: SIGNED_IN, 403: REFUSED, 404: NO_LINK },
    },
    async ({ context, body: { secret, password, ...newcomer } }) =>
      welcome(context, await logInByLink(arrivalOf(context, services), secret, password, newcomer)),
  );
}
