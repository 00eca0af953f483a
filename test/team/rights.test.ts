// Walks every route of the OpenAPI document as each kind of user.
import { buffer } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { backUp, restore } from '../../server/backup/whole.ts';
import { createApp } from '../../server/http/app.ts';
import { dump } from '../support/dump.ts';
import { furnish, SALES } from '../support/furnish.ts';
import { clientOf, ok, onBothStores, useTeam } from '../support/team.ts';
import { ROUTE_RULES } from './route-rules.ts';

const PEOPLE = ['stranger', 'other', 'reader', 'owner', 'admin'];
const [USERS, MEMBERS, OWNERS, ADMINS] = [1, 2, 3, 4].map((from) => PEOPLE.slice(from));

/** Who gets in. For a route in a library, that is asked of a private, a common, an execute-only and a public notebook. */
const PLACES = ['~owner/sales', 'team/sales', 'team/sealed', 'published/sales'];
const ALLOWED = {
  anyone: [PEOPLE],
  users: [USERS],
  persons: [USERS],
  administrators: [ADMINS],
  sqlUsers: [OWNERS],
  fileReaders: [MEMBERS],
  userFileReaders: [MEMBERS],
  userFileOwners: [OWNERS],
  jobOwners: [OWNERS],
  libraryReaders: [OWNERS, MEMBERS, MEMBERS, USERS],
  notebookReaders: [OWNERS, MEMBERS, OWNERS, USERS],
  libraryWriters: [OWNERS, MEMBERS, MEMBERS, ADMINS],
  notebookWriters: [OWNERS, MEMBERS, OWNERS, ADMINS],
  notebookOwners: [OWNERS, OWNERS, OWNERS, ADMINS],
};
const DENIALS = [
  'signed-out',
  'bad-token',
  'forbidden',
  'forbidden-scope',
  'forbidden-connection',
  'read-only',
  'execute-only',
  'unknown-library',
  'unknown-shared-file',
  'unknown-user-file',
  'unknown-job',
];
/** They change nothing, though they are posted. */
const QUESTIONS =
  /^GET |^POST (jobs$|render|check|generate|form|connections|exit-runs|libraries.*\/(render|form|link)$)|^(POST|DELETE) .*\/services\/|^DELETE exit-runs/;

const STATED = Object.entries(ROUTE_RULES).flatMap(([rule, routes]) => routes.map((route) => [route, rule]));

function pathOf(template, place) {
  const [library, notebook] = place.split('/');
  const names = {
    'shared-files': 'MY-ORDERS',
    connections: 'SHOP',
    users: 'other',
    groups: 'sellers',
    notebooks: notebook,
  };
  const values = {
    library,
    owner: 'owner',
    name: 'KEPT',
    type: 'user',
    member: 'other',
    holder: 'other',
    version: '1',
    hash: '0'.repeat(64),
    id: '1',
  };
  return template
    .replace(/([\w-]+)\/\{name\}/, (_, kind) => `${kind}/${names[kind] ?? 'sales'}`)
    .replace(/\{(\w+)\}/g, (_, name) => values[name] ?? 'x');
}

onBothStores((engine) => {
  const team = useTeam({ engine });
  let [backup, furnished, clients] = [];

  const signIn = async () => {
    clients = { stranger: team.stranger };
    for (const name of USERS) clients[name] = await team.as(name);
    // No backup has jobs.
    const terms = JSON.stringify({ entry: { via: 'login' }, choices: {} });
    const job = { id: '1', number: 1, owner: 'owner', status: 'done', terms, submitted_at: '' };
    await team.store.db.insertInto('jobs').values(job).execute();
  };
  beforeAll(async () => {
    await furnish(team);
    await ok((await team.as('owner')).delete('libraries/team/notebooks/large'));
    backup = await buffer(await backUp(team.caller));
    await signIn();
    furnished = await dump(team.store);
  });

  /** Whether the client got past the route's rule. One that did may have changed the store, which is then put back. */
  async function getsIn(client, route, place) {
    const [method, template] = route.split(' ');
    const path = pathOf(template, place);
    const isSave = /^PUT libraries.*\/notebooks/.test(route);
    const condition = isSave && (await ok(clients.admin.get(`${path.replace(/\/draft$/, '')}/info`))).etag;
    const response = await client.send(
      method,
      path,
      isSave ? SALES : undefined,
      condition ? { 'If-Match': condition } : {},
    );
    const text = await response.text();
    expect(response.status, `${route}: ${text}`).toBeLessThan(500);
    if (response.status >= 400 && DENIALS.includes(JSON.parse(text).diagnostics[0].code)) {
      expect([401, 403, 404]).toContain(response.status);
      return false;
    }
    if (response.ok && !QUESTIONS.test(route)) {
      await restore(team.caller, [backup], { replace: true });
      await signIn();
    }
    return true;
  }

  test('each route that is served is described, has a rule, and is stated for this walk', async () => {
    const { paths } = await ok(team.stranger.get('openapi.json'));
    const described = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { 'x-rule': rule }]) => ({
        route: `${method.toUpperCase()} ${path}`,
        rule,
      })),
    );
    expect(described.filter(({ rule }) => !rule)).toEqual([]);
    const routes = described.map(({ route }) => route).sort();
    expect(routes.map((route) => route.replace('/api/v1/', '')).sort()).toEqual(STATED.map(([route]) => route).sort());
    const served = createApp({
      store: team.store,
      settings: { team: true, host: '127.0.0.1', maxBody: 1 },
    }).routes.filter(({ method }) => method !== 'ALL');
    expect(served.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, '{$1}')}`).sort()).toEqual(routes);
  });

  test.each(STATED)('%s is for %s', async (route, rule) => {
    for (const [index, allowed] of ALLOWED[rule].entries()) {
      const place = ALLOWED[rule].length > 1 ? PLACES[index] : 'team/sales';
      const got = [];
      for (const name of PEOPLE) if (await getsIn(clients[name], route, place)) got.push(name);
      expect(got, place).toEqual(allowed);
    }
  });

  test('no refused request changes the store', async () => {
    for (const [route, rule] of STATED)
      for (const [index, allowed] of ALLOWED[rule].entries())
        for (const name of PEOPLE.filter((each) => !allowed.includes(each) && !route.startsWith('GET')))
          await getsIn(clients[name], route, ALLOWED[rule].length > 1 ? PLACES[index] : 'team/sales');
    expect(await dump(team.store)).toEqual(furnished);
  });

  const guarded = STATED.filter(([, rule]) => rule !== 'anyone');
  async function reachedBy(client, routes, place = 'team/sales') {
    const reached = [];
    for (const [route] of routes) if (await getsIn(client, route, place)) reached.push(route);
    return reached;
  }

  test("an administrator's token that may run and read changes nothing, and reaches no administration", async () => {
    const beyond = guarded.filter(
      ([route, rule]) => !QUESTIONS.test(route) || ['administrators', 'persons'].includes(rule),
    );
    expect(await reachedBy(await team.token('admin', ['run', 'read']), beyond)).toEqual([]);
  });

  test('a token for one library reaches no other, no shared file and no connection', async () => {
    const token = await team.token('admin', ['run', 'read', 'write'], { libraries: ['published'] });
    const outside = guarded.filter(([route, rule]) => rule !== 'users' || /^POST/.test(route));
    expect(await reachedBy(token, outside)).toEqual([]);
  });

  test('a wrong token reaches nothing', async () => {
    expect(await reachedBy(clientOf(team, { Authorization: 'Bearer fft_wrong' }), guarded)).toEqual([]);
  });
});
