// A real OpenID provider on loopback. Its sign-in page asks only for an account's name.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { afterAll, beforeAll } from 'vitest';

const CLIENT = { client_id: 'fanfold', client_secret: 'a secret: of + the/client' };
const PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,"><form method="post">
  <input name="account" aria-label="Account"><button>Continue</button><button name="deny" value="1">Deny</button></form>`;

async function interact(provider, request, response) {
  const { params } = await provider.interactionDetails(request, response);
  if (request.method === 'GET') return response.setHeader('Content-Type', 'text/html').end(PAGE);
  const form = new URLSearchParams(await text(request));
  if (form.has('deny'))
    return provider.interactionFinished(request, response, {
      error: 'access_denied',
      error_description: 'the user said no',
    });
  const accountId = form.get('account');
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  return provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}

/** Call it before the teams that use it. Each starts with its `flags()`, and is then made known by `register`. */
export function useProvider() {
  const server = createServer();
  const place = {
    accounts: {},
    flags: () => [
      '--oidc-issuer',
      place.issuer,
      '--oidc-client',
      CLIENT.client_id,
      '--oidc-secret',
      CLIENT.client_secret,
      '--oidc-label',
      'Acme',
    ],
  };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    // By this name it is another site than the server under test, as a real one is.
    place.issuer = `http://localhost:${server.address().port}`;
  });
  afterAll(() => (server.closeAllConnections(), once(server.close(), 'close')));

  place.register = (team) => {
    const provider = new Provider(place.issuer, {
      clients: [{ ...CLIENT, redirect_uris: [`${team.url}/api/v1/openid/callback`] }],
      claims: { email: ['email', 'email_verified'], profile: ['name', 'preferred_username'] },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...place.accounts[sub] }) }),
      jwks: { keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })] },
      cookies: { keys: ['only for tests'] },
      pkce: { required: () => true },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      // The pages that come with it fetch fonts from the web.
      features: { devInteractions: { enabled: false }, rpInitiatedLogout: { enabled: false } },
      renderError: (context, out) => (context.body = out),
    });
    const answer = provider.callback();
    server.removeAllListeners('request').on('request', (request, response) => {
      if (place.isDown) response.writeHead(503).end();
      else if (request.url.startsWith('/interaction/')) interact(provider, request, response);
      else answer(request, response);
    });
  };

  /** Goes through the provider's pages from `url`, and gives the address that it sends the browser back to. */
  place.visit = async (url, form) => {
    const cookies = new Map();
    while (url.startsWith(place.issuer)) {
      const posted = url.includes('/interaction/') && { method: 'POST', body: new URLSearchParams(form) };
      const response = await fetch(url, {
        redirect: 'manual',
        headers: { Cookie: [...cookies.values()].join('; ') },
        ...posted,
      });
      if (!response.headers.has('Location')) throw new Error(await response.text());
      for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
      url = new URL(response.headers.get('Location'), url).href;
    }
    return url;
  };
  return place;
}
