import { z } from '@hono/zod-openapi';
import { type Context } from 'hono';
import { FanfoldError } from '../../core/index.ts';
import { type Api } from '../http/api.ts';
import { json, refusal } from '../http/openapi.ts';
import { refused } from '../rights/refused.ts';
import { ANYONE, PERSON } from '../rights/rules.ts';
import { storable } from '../store/storable-text.ts';
import { accountToOpen } from './accounts.ts';
import { auditFailure } from './admit.ts';
import { arrivalOf, pageAddress } from './arrival.ts';
import { takeCookie, writeCookie, writeLoginCookie } from './cookies.ts';
import { tieIdentity } from './identities.ts';
import { userOfLink } from './links.ts';
import { logInByProvider } from './provider-login.ts';
import { CALLBACK_PATH } from './settings.ts';

const FLOW_SECONDS = 15 * 60;
const NOTICE_SECONDS = 60;
/** Encoded, it must fit into a cookie. */
const LONGEST_NOTICE = 400;

/** Only a fragment, so that the way back cannot lead to another site. */
const returnTo = z
  .string()
  .max(2000)
  .regex(/^#\/[!-~]*$/, 'It must be a place in the page, such as #/libraries');

/** Kept by the browser while it is at the provider. Nothing in it gives a right that its holder lacks. */
const flowSchema = z.object({
  checks: z.object({ state: z.string(), nonce: z.string(), verifier: z.string() }),
  returnTo,
  /** The secret of an invitation. */
  link: z.string().optional(),
  /** The id of the login whose user is connecting an identity. */
  login: z.string().optional(),
});
type Flow = z.output<typeof flowSchema>;

const STARTED = {
  200: json('Send the browser there.', z.object({ url: z.string() })),
  409: refusal('The server has no provider.'),
  503: refusal('The provider cannot be reached.'),
};

function flowOf(cookie = ''): Flow | undefined {
  try {
    return flowSchema.parse(JSON.parse(Buffer.from(cookie, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

export function providerRoutes(api: Api): void {
  const { services } = api;
  const { store, settings } = services;

  function provider(): Promise<typeof import('./provider.ts')> {
    if (settings.team && settings.oidcIssuer !== undefined) return import('./provider.ts');
    throw refused('conflict', 'no-provider', 'This server has no OpenID provider.');
  }

  async function start(context: Context, flow: Omit<Flow, 'checks'>): Promise<object> {
    const { url, checks } = await (await provider()).askProvider(settings, pageAddress(context, services));
    writeCookie(
      context,
      settings,
      'openid',
      Buffer.from(JSON.stringify({ ...flow, checks })).toString('base64url'),
      FLOW_SECONDS,
    );
    return { url };
  }

  async function finish(context: Context, flow: Flow | undefined): Promise<void> {
    if (!flow)
      throw refused(
        'signed-out',
        'no-flow',
        'The sign-in took too long, or was started in another browser. Try again.',
      );
    const [{ hearProvider }, arrival] = [await provider(), arrivalOf(context, services)];
    const { search } = new URL(context.req.url);
    const identity = await hearProvider(settings, pageAddress(context, services), search, flow.checks);
    if (flow.login === undefined)
      return writeLoginCookie(context, settings, await logInByProvider(arrival, identity, flow.link));
    const caller = await api.caller(context);
    if (caller?.actor.id !== flow.login)
      throw refused('signed-out', 'signed-out', 'Your login has ended meanwhile. Sign in, and try again.');
    await store.write(async () => tieIdentity(caller, await accountToOpen(caller), identity));
  }

  api.open(
    {
      method: 'post',
      path: '/api/v1/openid/start',
      id: 'startOpenId',
      summary: 'Start to sign in at the OpenID provider',
      rule: ANYONE,
      body: z.strictObject({
        returnTo: returnTo.default('#/'),
        link: z.string().max(100).optional().describe('The secret of an invitation.'),
      }),
      responses: STARTED,
    },
    async ({ context, body }) => {
      if (body.link !== undefined && !(await userOfLink(store, body.link)))
        throw refused('conflict', 'needs-password', 'The first administrator needs a password.');
      return start(context, body);
    },
  );

  api.route(
    {
      method: 'post',
      path: '/api/v1/me/identities',
      id: 'connectIdentity',
      summary: 'Start to connect an account at the OpenID provider',
      rule: PERSON,
      responses: STARTED,
    },
    ({ context, caller }) => start(context, { returnTo: '#/account', login: caller.actor.id }),
  );

  api.open(
    {
      method: 'get',
      path: `/${CALLBACK_PATH}`,
      id: 'finishOpenId',
      summary: 'Where the OpenID provider sends the browser back to',
      rule: ANYONE,
      responses: { 303: { description: 'To the page, with a login or with a notice of why there is none.' } },
    },
    async ({ context }) => {
      const flow = flowOf(takeCookie(context, settings, 'openid'));
      let place = flow?.returnTo ?? '#/';
      try {
        await finish(context, flow);
      } catch (thrown) {
        if (!(thrown instanceof FanfoldError)) throw thrown;
        const [{ code, message }] = thrown.diagnostics;
        if (code === 'provider-failed') await auditFailure(arrivalOf(context, services), undefined, 'oidc', code);
        // In the address, anyone could put words into the page's mouth.
        writeCookie(context, settings, 'notice', storable(message.slice(0, LONGEST_NOTICE)), NOTICE_SECONDS);
        if (flow?.login === undefined) place = `#/sign-in?then=${encodeURIComponent(place)}`;
      }
      return context.redirect(pageAddress(context, services) + place, 303);
    },
  );
}
