export interface SignInSettings {
  /** Whether a login is demanded. */
  readonly team?: boolean;
  /** Where users reach the server, with a slash at its end. */
  readonly publicUrl?: string;
  /** How many proxies stand before the server, each of which adds to X-Forwarded-For. */
  readonly proxies?: number;
  /** The other sites whose pages may show stored reports. */
  readonly embedOrigins?: readonly string[];
  /** In minutes. */
  readonly loginIdle?: number;
  /** In hours. */
  readonly loginLife?: number;
  readonly oidcIssuer?: string;
  readonly oidcClient?: string;
  readonly oidcSecret?: string;
  /** What the sign-in screen calls the provider. */
  readonly oidcLabel?: string;
  readonly oidcMatchEmail?: boolean;
  readonly oidcCreateUsers?: boolean;
}

export const DEFAULT_LOGIN_IDLE = 480;
export const DEFAULT_LOGIN_LIFE = 168;

/** Under the public URL. The provider must know it. */
export const CALLBACK_PATH = 'api/v1/openid/callback';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Undefined without a provider. */
export function providerLabel({ oidcIssuer, oidcLabel }: SignInSettings): string | undefined {
  return oidcIssuer === undefined ? undefined : (oidcLabel ?? new URL(oidcIssuer).host);
}
