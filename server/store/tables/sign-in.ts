export type LoginMethod = 'password' | 'link' | 'oidc';

/** A `digest` is the SHA-256 of a secret that the store never sees. */
export interface SignInTables {
  passwords: { user_name: string; hash: string; set_at: string };
  /** One ends at `idle_at`, which moves on with use, or at `expires_at`, which does not. */
  logins: {
    id: string;
    digest: string;
    user_name: string;
    method: LoginMethod;
    address: string | null;
    browser: string | null;
    started_at: string;
    seen_at: string;
    idle_at: string;
    expires_at: string;
  };
  /** `name` is the digest of the name that was typed. */
  login_failures: { name: string; address: string; at: string };
  /** One without a user makes the first administrator. */
  links: { digest: string; user_name: string | null; expires_at: string };
  identities: { issuer: string; subject: string; user_name: string; linked_at: string };
  /** `scopes` and `libraries` are JSON lists. */
  tokens: {
    id: string;
    digest: string;
    user_name: string;
    name: string;
    scopes: string;
    libraries: string | null;
    mode: 'online' | 'batch';
    created_at: string;
    used_at: string | null;
    expires_at: string | null;
  };
}
