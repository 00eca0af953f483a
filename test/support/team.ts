// A server with logins, on either store, and clients for its users.
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { localActor } from '../../server/rights/actor.ts';
import { callerOf } from '../../server/rights/caller.ts';
import { addLogin } from '../../server/sign-in/logins.ts';
import { createToken } from '../../server/sign-in/tokens.ts';
import { openStore } from '../../server/store/open-store.ts';
import { addUser } from '../../server/users/add-user.ts';
import { addGroup, listGroups } from '../../server/users/groups.ts';
import { fanfold, startServer } from './command.ts';
import { usePostgresql } from './postgresql.ts';
import { scratchFolders } from './scratch.ts';

/** Runs the same tests on each store. `tests` gets its name, to pass on as `useTeam({ engine })`. */
export function onBothStores(tests) {
  for (const engine of ['sqlite', 'postgresql']) describe(`on ${engine}`, () => tests(engine));
}

/** Sends requests with `headers`. A path without a leading slash is under /api/v1, and a plain object goes as JSON. */
export function clientOf(server, headers = {}) {
  const send = (method, path, body, more = {}) => {
    const isJson = Array.isArray(body) || body?.constructor === Object;
    return fetch(server.url + (path.startsWith('/') ? path : `/api/v1/${path}`), {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: { ...(isJson && { 'Content-Type': 'application/json' }), ...headers, ...more },
      redirect: 'manual',
    });
  };
  const verbs = ['post', 'put', 'patch', 'delete'].map((verb) => [
    verb,
    (...rest) => send(verb.toUpperCase(), ...rest),
  ]);
  return { headers, send, get: (path, more) => send('GET', path, undefined, more), ...Object.fromEntries(verbs) };
}

/** Expects a success, and gives its JSON, or else its text. */
export async function ok(responding) {
  const response = await responding;
  const text = await response.text();
  expect(response.ok, `${response.status} ${text}`).toBe(true);
  return /^application\/json/.test(response.headers.get('Content-Type')) ? JSON.parse(text) : text;
}

/**
 * Call it at the top of a file or a `describe`. Before the first test, what it returns gets `flags` (which name the
 * store on a command line), the open `store`, and a `caller` for calling services as the local administrator.
 * `prepare` gets the store's settings before it is first opened.
 */
export function useStore(engine = 'sqlite', prepare = undefined) {
  const folder = scratchFolders();
  const postgresql = engine === 'postgresql' ? usePostgresql() : undefined;
  const place = { folder, postgresql };
  beforeAll(async () => {
    const settings = postgresql ? { database: postgresql.url } : { home: folder() };
    place.flags = Object.entries(settings).flatMap(([flag, value]) => [`--${flag}`, value]);
    await prepare?.(settings);
    place.store = await openStore(settings);
    place.caller = callerOf(place.store, localActor('command'));
  });
  afterAll(() => place.store?.close());
  /** Runs `fanfold admin` on the store. */
  place.admin = (args, options) => fanfold(['admin', ...args, ...place.flags], options);
  /** `options` are those of `POST /users`, such as `administrator`, `profile` and `groups`. A missing group is made. */
  place.addUser = async (name, options = {}) => {
    const known = (await listGroups(place.caller)).map((group) => group.name);
    for (const group of options.groups ?? []) if (!known.includes(group)) await addGroup(place.caller, { name: group });
    return addUser(place.caller, { name, ...options });
  };
  return place;
}

/** `useStore` with a server on it, at `url`. `args` and `env` are for `serve`, and may be functions. */
export function useTeam({ engine, prepare, args = [], env = {} } = {}) {
  const team = useStore(engine, prepare);
  const given = (value) => (typeof value === 'function' ? value(team) : value);
  team.start = async () => {
    team.server = await startServer(['--team', ...team.flags, ...(await given(args))], { env: await given(env) });
    team.url = team.server.url;
  };
  beforeAll(team.start);
  afterAll(() => team.server?.stop());
  team.stranger = clientOf(team);
  /** A client with a new login of an existing user, as their browser would be. It needs no password. */
  team.as = async (name) => {
    const { store } = team;
    const { secret } = await store.write(() => addLogin({ store, settings: {} }, name, 'password'));
    return clientOf(team, { Cookie: `fanfold-login=${secret}`, 'Sec-Fetch-Site': 'same-origin' });
  };
  /** A client with a new token of a user. `more` may hold `libraries` and `mode`. */
  team.token = async (user, scopes = ['run'], more = {}) => {
    const { token } = await createToken(team.caller, { name: 'test', user, scopes, ...more });
    return clientOf(team, { Authorization: `Bearer ${token}` });
  };
  /** Signs a browser's context in. */
  team.signIn = async (context, name) => {
    const [cookie, value] = (await team.as(name)).headers.Cookie.split('=');
    await context.addCookies([{ name: cookie, value, url: team.url, httpOnly: true, sameSite: 'Lax' }]);
  };
  return team;
}
