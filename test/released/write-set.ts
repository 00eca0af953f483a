// Run by write.js. What a new migration stores belongs in `furnishMore`, and its listing in `LISTINGS`.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { STORE_VERSION } from '../../server/store/migrate.ts';
import { furnish, NOW, PASSWORD, publish, REPORTS } from '../support/furnish.ts';
import { ok, useTeam } from '../support/team.ts';
import { clientsOf, renderedBy, reportsOf, setOf, TOKEN_PREFIX, VERSIONS } from './sets.ts';

const SCOPES = { admin: ['run', 'read', 'write', 'admin'], owner: ['run', 'read'], reader: ['run', 'read'] };
const TEAM = 'libraries/team/notebooks';
const WRITING = `${TEAM}/writing`;

const LISTINGS = [
  ...['users', 'groups', 'grants', 'tokens', 'default-profile', 'site/stored', 'retention', 'errors', 'drift'],
  ...[
    'users/reader',
    'libraries/team',
    'libraries/team/members',
    'libraries/team/trash',
    'libraries/team/applications',
  ],
  ...['libraries/published/notebooks', 'libraries/~owner/notebooks', TEAM, 'audit?action=notebook.save'],
  ...['sales', 'sales/versions', 'sales/outline', 'locked/locks', 'sealed/locks'].map((path) => `${TEAM}/${path}`),
  ...['shared-files', 'shared-files/ORDERS/definition', 'shared-files/MY-ORDERS/definition'],
  ...['user-files/owner/KEPT', 'user-files/owner/KEPT/grants', 'user-files/owner/LARGE'],
  ...['destination-definitions', 'job-templates', 'schedules?all=true'],
];

const RENDERS = [
  ...REPORTS.map((path) => ['owner', path]),
  ['owner', `${TEAM}/keys/render?transaction=INCOME&${NOW}`],
  ['reader', `${TEAM}/mine/render?${NOW}`],
  ...['RECORDS', 'LOG', 'RAISE', 'STATEMENTS&burst=true&format=text'].map((query) => [
    'owner',
    `${WRITING}/render?transaction=${query}&${NOW}`,
  ]),
];

const PREVIEWS = ['RAISE', 'KEEP'].map((name) => `${WRITING}/apply?transaction=${name}&dryRun=true&${NOW}`);

/** What a reader is kept from, which no migration may open. */
const REFUSED = [
  `${TEAM}/sealed`,
  `${TEAM}/locked/render?${NOW}`,
  'libraries/~owner',
  'shared-files/ORDERS/data',
  'users',
  'user-files/owner/LARGE',
  'schedules/owner%2Fmonthly',
  'destination-definitions',
];

/** A token's last use changes by asking, and a preview's digest need not outlive its release. */
const lasting = (key, value) => (['usedAt', 'digest'].includes(key) ? undefined : value);

const team = useTeam();

/** Nothing is ever sent, since the schedule is paused. A shared table is missing, as its database is outside the store. */
async function furnishMore(writing) {
  const [admin, owner] = [await team.as('admin'), await team.as('owner')];
  await publish(owner, 'team/writing', writing, '');
  for (const name of ['RAISE', 'KEEP']) await ok(owner.post(`${WRITING}/apply?transaction=${name}`));
  const server = { kind: 'mail', host: '127.0.0.1', port: 2525, security: 'none', from: 'reports@example.com' };
  const login = { user: 'reports', password: { env: 'FANFOLD_SECRET_MAIL' } };
  await ok(
    admin.put('destination-definitions/MAIL', { ...server, ...login, domains: ['example.com'], groups: ['sellers'] }),
  );
  await ok(
    admin.put('job-templates/MONTHLY', { format: 'pdf', destination: 'MAIL', pages: 500, retries: 2, keepHours: 48 }),
  );
  const times = { cron: '0 6 1 * *', timeZone: 'Europe/Berlin', missed: 'all', catchUp: 3, paused: true };
  const report = {
    library: 'team',
    notebook: 'sales',
    version: 1,
    inputs: { LEAST: { relative: 'month of last month' } },
  };
  const sending = { template: 'MONTHLY', destination: { to: ['desk@example.com'], subject: 'Sales' }, skipEmpty: true };
  await ok(owner.post('schedules', { name: 'monthly', ...times, ...report, ...sending }));
}

test(`writes the set ${STORE_VERSION}`, async () => {
  const set = setOf(STORE_VERSION);
  expect(existsSync(set.store), `${set.folder} has a store, and a released set is never written again`).toBe(false);
  mkdirSync(set.expected(''), { recursive: true });
  const last = setOf(VERSIONS.findLast((version) => version < STORE_VERSION));
  for (const file of ['notebook', 'writing']) if (!existsSync(set[file])) copyFileSync(last[file], set[file]);
  for (const { name, text } of await reportsOf(set.notebook)) writeFileSync(`${set.expected(name)}.txt`, text);

  await furnish(team);
  await publish(await team.as('owner'), 'team/keys', readFileSync(set.notebook, 'utf8'), '');
  await furnishMore(readFileSync(set.writing, 'utf8'));
  // Nothing in a set may expire.
  await ok((await team.as('admin')).patch('retention', { errorDays: null }));
  await team.store.write(() => team.store.db.deleteFrom('tokens').execute());
  const tokens = {};
  for (const [user, scopes] of Object.entries(SCOPES))
    tokens[user] = (await team.token(user, scopes, { days: null })).headers.Authorization.split(TOKEN_PREFIX)[1];
  const as = clientsOf(team, tokens);
  expect((await as.owner.get(`${TEAM}/sales/render?input.LEAST=many`)).status).toBe(422);
  await expect.poll(async () => (await ok(as.admin.get('errors'))).total).toBe(1);

  const answers = {
    tokens,
    login: { name: 'reader', password: PASSWORD },
    listings: {},
    reports: [],
    previews: {},
    refusals: {},
  };
  for (const path of LISTINGS) answers.listings[path] = await ok(as.admin.get(path));
  for (const [index, [user, path]] of RENDERS.entries()) {
    const name = `stored-${index + 1}-${path.split('/')[3]}`;
    writeFileSync(`${set.expected(name)}.txt`, await renderedBy(as[user], path));
    answers.reports.push({ name, user, path });
  }
  const writer = await team.as('owner');
  for (const path of PREVIEWS) answers.previews[path] = await ok(writer.post(path));
  writeFileSync(set.backup, Buffer.from(await (await as.admin.get('backup')).arrayBuffer()));
  const copy = join(team.folder(), 'store.sqlite');
  await sql`vacuum into ${copy}`.execute(team.store.db);
  for (const path of REFUSED) {
    const response = await as.reader.get(path);
    expect(response.ok, path).toBe(false);
    answers.refusals[path] = (await response.json()).diagnostics[0].code;
  }
  writeFileSync(set.answers, `${JSON.stringify(answers, lasting, 2)}\n`);
  writeFileSync(set.store, gzipSync(readFileSync(copy)));
});
