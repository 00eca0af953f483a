import { setPassword } from '../../../server/sign-in/passwords.ts';
import { clientOf } from '../../support/team.ts';

export const PASSWORD = 'plum trombone glacier';
export const NEW_PASSWORD = 'quiet walnut lantern';

/** The cookies that a response sets, as a browser sends them back. */
export function cookiesOf(response) {
  return response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .filter((pair) => !pair.endsWith('='))
    .join('; ');
}

/** The page of a browser that has had this response. */
export function browserAfter(team, response) {
  return clientOf(team, { Cookie: cookiesOf(response), 'Sec-Fetch-Site': 'same-origin' });
}

export async function addWithPassword(team, name, options = {}) {
  await team.addUser(name, options);
  await setPassword(team.caller, name, PASSWORD);
}

export function logIn(team, name, password = PASSWORD, headers = {}) {
  return team.stranger.post('login', { name, password }, headers);
}

/** The name that the server knows a client by, or else the status of its refusal. */
export async function whoIs(client) {
  const response = await client.get('me');
  return response.ok ? (await response.json()).user.name : response.status;
}

export async function trailOf(team, subject) {
  const rows = await team.store.db
    .selectFrom('audit')
    .selectAll()
    .where('subject', '=', subject)
    .orderBy('id')
    .execute();
  return rows.map(({ action, detail }) =>
    [action, ...(action === 'login.fail' ? [JSON.parse(detail).reason] : [])].join(' '),
  );
}

/** All that the store holds about signing in. */
export async function storedText({ store }) {
  const tables = ['passwords', 'logins', 'login_failures', 'links', 'tokens', 'audit', 'identities'];
  return JSON.stringify(await Promise.all(tables.map((table) => store.db.selectFrom(table).selectAll().execute())));
}

/** Sets a column of times to some minutes ago, for a user's rows or for all. */
export function age({ store }, table, column, minutes, user) {
  const all = store.db.updateTable(table).set({ [column]: new Date(Date.now() - minutes * 60_000).toISOString() });
  return (user ? all.where('user_name', '=', user) : all).execute();
}
