import * as client from 'openid-client';
import { refused } from '../rights/refused.ts';
import { type Identity } from './identities.ts';
import { CALLBACK_PATH, type SignInSettings } from './settings.ts';

/** What ties the provider's answer to the browser that asked. */
export interface Checks {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

const PATIENCE_SECONDS = 10;

function reasonOf(thrown: unknown): string {
  if (thrown instanceof client.AuthorizationResponseError || thrown instanceof client.ResponseBodyError)
    return thrown.error_description ?? thrown.error;
  if (thrown instanceof client.WWWAuthenticateChallengeError) return 'it does not accept the client and its secret';
  const { message, cause } = thrown as Error;
  return cause instanceof Error ? cause.message : message;
}

/** Asked anew for each sign-in, so the server starts while the provider is down, and follows a change of its keys. */
async function discover({
  oidcIssuer = '',
  oidcClient = '',
  oidcSecret,
}: SignInSettings): Promise<client.Configuration> {
  const issuer = new URL(oidcIssuer);
  // The settings allow http only on loopback.
  const insecure = issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [];
  const authenticate: client.ClientAuth = (server, ...rest) => {
    const takesBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    const method = takesBasic ? client.ClientSecretBasic : client.ClientSecretPost;
    return (oidcSecret ? method(oidcSecret) : client.None())(server, ...rest);
  };
  try {
    return await client.discovery(issuer, oidcClient, undefined, authenticate, {
      execute: [...insecure, client.enableNonRepudiationChecks],
      timeout: PATIENCE_SECONDS,
    });
  } catch (thrown) {
    throw refused('unavailable', 'provider-failed', `The sign-in provider cannot be reached: ${reasonOf(thrown)}.`);
  }
}

/** Where to send the browser. `base` is the server's own address. */
export async function askProvider(settings: SignInSettings, base: string): Promise<{ url: string; checks: Checks }> {
  const checks = {
    state: client.randomState(),
    nonce: client.randomNonce(),
    verifier: client.randomPKCECodeVerifier(),
  };
  const { href } = client.buildAuthorizationUrl(await discover(settings), {
    redirect_uri: base + CALLBACK_PATH,
    scope: 'openid profile email',
    state: checks.state,
    nonce: checks.nonce,
    code_challenge: await client.calculatePKCECodeChallenge(checks.verifier),
    code_challenge_method: 'S256',
  });
  return { url: href, checks };
}

/** Who the provider says came back with the query `search`. Its tokens are not kept. */
export async function hearProvider(
  settings: SignInSettings,
  base: string,
  search: string,
  checks: Checks,
): Promise<Identity> {
  const configuration = await discover(settings);
  try {
    const tokens = await client.authorizationCodeGrant(configuration, new URL(base + CALLBACK_PATH + search), {
      expectedState: checks.state,
      expectedNonce: checks.nonce,
      pkceCodeVerifier: checks.verifier,
    });
    const signed = tokens.claims();
    if (!signed) throw new Error('it sent no ID token');
    // Many providers put no more than the subject into the ID token.
    const asks = signed.email_verified === undefined && configuration.serverMetadata().userinfo_endpoint;
    const claims = {
      ...signed,
      ...(asks ? await client.fetchUserInfo(configuration, tokens.access_token, signed.sub) : {}),
    };
    const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
    return {
      issuer: signed.iss,
      subject: signed.sub,
      userName: text(claims.preferred_username),
      fullName: text(claims.name),
      email: text(claims.email),
      isEmailVerified: claims.email_verified === true,
    };
  } catch (thrown) {
    throw refused('signed-out', 'provider-failed', `The provider did not sign you in: ${reasonOf(thrown)}.`);
  }
}
