// A destination's password or signing key. It is kept apart from the definition, so that whatever shows, logs or backs
// up a definition cannot give it away.
import { keepSecret } from '../operation/secrets.ts';
import { refused } from '../rights/refused.ts';
import { type Store } from '../store/store.ts';
import { type Definition, type GivenDefinition, type Secret } from './shapes.ts';
import { Undelivered } from './undelivered.ts';

export function secretOf(definition: GivenDefinition): Secret {
  if (definition.kind === 'webhook') return definition.secret;
  return definition.kind === 'mail' || definition.kind === 'printer' ? definition.password : undefined;
}

export function withSecret<D extends GivenDefinition>(definition: D, secret: Secret): D {
  if (definition.kind === 'webhook') return { ...definition, secret };
  return definition.kind === 'mail' || definition.kind === 'printer' ? { ...definition, password: secret } : definition;
}

/** Whom a secret was given for. It goes to nobody else, or changing the host would be a way to read it. */
export function peerOf(definition: GivenDefinition): string {
  const parts: Partial<Record<string, unknown>> = definition;
  return JSON.stringify(['kind', 'host', 'port', 'security', 'url', 'user'].map((key) => parts[key]));
}

async function storedSecret({ db }: Store, name: string): Promise<{ peer: string; secret: string } | undefined> {
  return db.selectFrom('destination_secrets').selectAll().where('destination', '=', name).executeTakeFirst();
}

/** The key in a secret of Standard Webhooks. */
export function signingKey(secret: string): Buffer | undefined {
  const text = /^whsec_([A-Za-z\d+/]+={0,2})$/.exec(secret)?.[1] ?? '';
  const key = Buffer.from(text, 'base64');
  return key.length >= 24 && key.length <= 64 && key.toString('base64') === text ? key : undefined;
}

export const KEY_FORM = 'whsec_ and then 24 to 64 random bytes in base64';

/** Keeps, replaces or removes what is stored, and gives what the definition says in its place. */
export async function storeSecret(store: Store, definition: Definition, before: Secret): Promise<Secret> {
  const [{ name, kind }, given, peer] = [definition, secretOf(definition), peerOf(definition)];
  const isWanted = kind === 'webhook' || ('user' in definition && definition.user !== undefined);
  const secret = given === undefined && isWanted ? before : given;
  if (secret && typeof secret === 'object' && 'set' in secret && isWanted) {
    if ((await storedSecret(store, name))?.peer === peer) return secret;
    const message = `${name} has no secret stored for this host and user. Give the secret again.`;
    throw refused('malformed', 'bad-secret', message);
  }
  if (isWanted && !secret)
    throw refused(
      'malformed',
      'bad-secret',
      kind === 'webhook' ? `A webhook needs a secret: ${KEY_FORM}.` : 'A user needs a password.',
    );
  await store.db.deleteFrom('destination_secrets').where('destination', '=', name).execute();
  if (!isWanted && secret && (typeof secret === 'string' || 'env' in secret))
    throw refused('malformed', 'bad-secret', 'A password needs a user.');
  if (typeof secret !== 'string') return isWanted ? secret : undefined;
  if (kind === 'webhook' && !signingKey(secret))
    throw refused('malformed', 'bad-secret', `A webhook's secret must be ${KEY_FORM}.`);
  keepSecret(secret);
  await store.db.insertInto('destination_secrets').values({ destination: name, peer, secret }).execute();
  return { set: true };
}

/** The secret itself, for a carrier. Empty if the destination needs none. */
export async function revealSecret(store: Store, definition: Definition): Promise<string> {
  const { name, kind } = definition;
  if (kind !== 'webhook' && !('user' in definition)) return '';
  const said = secretOf(definition);
  const variable = said && typeof said === 'object' && 'env' in said ? said.env : undefined;
  const stored = said && !variable ? await storedSecret(store, name) : undefined;
  const secret = variable ? process.env[variable] : stored?.peer === peerOf(definition) && stored.secret;
  if (!secret) {
    const lack = variable ? `${variable} is not set in this process` : 'an administrator must give it again';
    throw new Undelivered(`The secret of ${name} is missing: ${lack}.`, { stopsAll: true });
  }
  keepSecret(secret);
  return secret;
}
