// Run by write.js. What a new migration stores belongs in support/furnish.ts, and its listing below.
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { STORE_VERSION } from '../../server/store/migrate.ts';
import { furnish, NOW, PASSWORD, publish, REPORTS } from '../support/furnish.ts';
import { ok, useTeam } from '../support/team.ts';
import { clientsOf, reportsOf, setOf, TOKEN_PREFIX, VERSIONS } from './sets.ts';

const SCOPES = { admin: ['run', 'read', 'write', 'admin'], owner: ['run', 'read'], reader: ['run', 'read'] };
const TEAM = 'libraries/team/notebooks';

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
];

const RENDERS = [
  ...REPORTS.map((path) => ['owner', path]),
  ['owner', `${TEAM}/keys/render?transaction=INCOME&${NOW}`],
  ['reader', `${TEAM}/mine/render?${NOW}`],
];

/** What a reader is kept from, which no migration may open. */
const REFUSED = [
  `${TEAM}/sealed`,
  `${TEAM}/locked/render?${NOW}`,
  'libraries/~owner',
  'shared-files/ORDERS/data',
  'users',
];

/** A token's last use changes by asking. */
const lasting = (key, value) => (key === 'usedAt' ? undefined : value);

const team = useTeam();

test(`writes the set ${STORE_VERSION}`, async () => {
  const set = setOf(STORE_VERSION);
  expect(existsSync(set.store), `${set.folder} has a store, and a released set is never written again`).toBe(false);
  mkdirSync(set.expected(''), { recursive: true });
  if (!existsSync(set.notebook)) copyFileSync(setOf(VERSIONS.at(-1)).notebook, set.notebook);
  for (const { name, text } of await reportsOf(set.notebook)) writeFileSync(`${set.expected(name)}.txt`, text);

  await furnish(team);
  await publish(await team.as('owner'), 'team/keys', readFileSync(set.notebook, 'utf8'), '');
  // Nothing in a set may expire.
  await ok((await team.as('admin')).patch('retention', { errorDays: null }));
  await team.store.write(() => team.store.db.deleteFrom('tokens').execute());
  const tokens = {};
  for (const [user, scopes] of Object.entries(SCOPES))
    tokens[user] = (await team.token(user, scopes, { days: null })).headers.Authorization.split(TOKEN_PREFIX)[1];
  const as = clientsOf(team, tokens);
  expect((await as.owner.get(`${TEAM}/sales/render?input.LEAST=many`)).status).toBe(422);
  await expect.poll(async () => (await ok(as.admin.get('errors'))).total).toBe(1);

  const answers = { tokens, login: { name: 'reader', password: PASSWORD }, listings: {}, reports: [], refusals: {} };
  for (const path of LISTINGS) answers.listings[path] = await ok(as.admin.get(path));
  for (const [index, [user, path]] of RENDERS.entries()) {
    const name = `stored-${index + 1}-${path.split('/')[3]}`;
    writeFileSync(`${set.expected(name)}.txt`, await ok(as[user].get(path)));
    answers.reports.push({ name, user, path });
  }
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
