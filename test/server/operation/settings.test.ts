import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { misspeltVariables, readSettings } from '../../../server/cli/read-settings.ts';
import { SERVE_SETTINGS } from '../../../server/cli/serve-settings.ts';
import { fanfold, ROOT, startServer } from '../../support/command.ts';
import { notebookText } from '../../support/run.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { clientOf, ok } from '../../support/team.ts';

const folderWith = scratchFolders();
const valuesOf = (flags, variables = {}) => readSettings(flags, variables).values;
const URL_WITH_SECRET = 'postgresql://ann:sesame-1234@127.0.0.1/reports';

async function serving(args, options) {
  const server = await startServer(args, options);
  onTestFinished(() => server.stop());
  return { ...server, ...clientOf(server) };
}

test('a flag goes before its variable, and that before the default', () => {
  const variables = { FANFOLD_QUEUE: '7', FANFOLD_MAX_BODY: '1.5', FANFOLD_MAX_SECONDS: '', FANFOLD_PORT: 'unread' };
  expect(valuesOf({ queue: '3', port: '0' }, variables)).toMatchObject({ queue: 3, maxBody: 1.5, maxSeconds: 300 });
  expect(valuesOf({ home: 'here' }, { FANFOLD_DATABASE: URL_WITH_SECRET }).database).toBeUndefined();
});

test.each([
  [{}, {}, false],
  [{ host: '::1' }, {}, false],
  [{}, { FANFOLD_TEAM: 'false' }, false],
  [{}, { FANFOLD_TEAM: '1' }, true],
  [{ team: true }, { FANFOLD_TEAM: 'no' }, true],
  [{ host: '0.0.0.0' }, { FANFOLD_TEAM: 'false' }, true],
  [{ host: '127.0.0.1.example.com' }, {}, true],
  [{}, { FANFOLD_HOST: '::' }, true],
])('%j with %j demands a login: %s', (flags, variables, team) => {
  expect(valuesOf(flags, variables).team).toBe(team);
});

test('a server on a host that is not known to be loopback demands a login', async () => {
  // The resolver reads this as 127.0.0.1, so nothing but loopback is opened.
  const server = await serving(['--host', '127.1']);
  expect((await server.post('render', notebookText('A\n1\n'))).status).toBe(401);
  expect((await server.stop()).stdout).not.toContain('curl');
});

test.each([
  [{}, { FANFOLD_PORT: 'tcp://db:80' }, /^FANFOLD_PORT cannot be .*0 to 65535/],
  [{}, { FANFOLD_TEAM: 'maybe' }, /^FANFOLD_TEAM cannot be .*true or false/],
  [{ logLevel: 'loud' }, {}, /^--log-level cannot be .*debug, info/],
  [{ host: '' }, {}, /^--host cannot be/],
  [{ team: true, publicUrl: 'reports.example.com' }, {}, /^--public-url cannot be .*https:/],
  [{ team: true, publicUrl: 'https://a:sesame-1234@example.com' }, {}, /^--public-url cannot be (?!.*sesame)/],
  [{ publicUrl: 'https://example.com' }, {}, /^--public-url needs --team/],
  [{ team: true }, { FANFOLD_OIDC_ISSUER: 'https://example.com' }, /^FANFOLD_OIDC_ISSUER needs --oidc-client/],
  [{}, { FANFOLD_DATABASE: 'a', FANFOLD_DATABASE_FILE: 'b' }, /FANFOLD_DATABASE or FANFOLD_DATABASE_FILE, not both/],
  [{ databaseFile: URL_WITH_SECRET }, {}, /^Cannot read the file that --database-file names(?!.*sesame)/],
])('%j with %j is refused by name', (flags, variables, message) => {
  expect(() => readSettings(flags, variables)).toThrow(message);
});

test('a secret comes from a file without its line end, and is never shown', () => {
  const folder = folderWith({ url: `${URL_WITH_SECRET}\n`, empty: '\n' });
  const { values, inUse } = readSettings({}, { FANFOLD_DATABASE_FILE: join(folder, 'url') });
  expect(values.database).toBe(URL_WITH_SECRET);
  expect(inUse).toContainEqual({ name: '--database', value: '***', by: 'FANFOLD_DATABASE_FILE' });
  expect(() => readSettings({ databaseFile: join(folder, 'empty') }, {})).toThrow('is empty');
});

test('a misspelt variable is noticed, and those of others are not', () => {
  const variables = {
    FANFOLD_TEAMS: '1',
    FANFOLD_SERVICE_PORT_HTTP: '80',
    FANFOLD_CONNECTION_HOST: '',
    FANFOLD_DEBUG: '1',
  };
  expect(misspeltVariables(variables)).toEqual([{ variable: 'FANFOLD_TEAMS', meant: 'FANFOLD_TEAM' }]);
});

test('the manual has every setting', () => {
  const manual = ['operation', 'jobs'].map((page) => readFileSync(join(ROOT, `docs/${page}.md`), 'utf8')).join();
  const flags = Object.values(SERVE_SETTINGS).flatMap((rows) => rows.map(({ flag }) => flag.split(' ')[0]));
  expect(flags.filter((flag) => !new RegExp(`\`${flag}[ \`]`).test(manual))).toEqual([]);
});

test('a plain server takes its variables, and prints only where it listens', async () => {
  const server = await serving([], { env: { FANFOLD_MAX_BODY: '0.001' } });
  expect((await server.post('render', 'x'.repeat(2000))).status).toBe(413);
  const { stdout, stderr, status } = await server.stop();
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Fanfold is listening on \S+\nFetch a sample report:\n {2}curl -o sample.pdf \S+\n$/);
});

test('without a home to write in, a plain server renders and refuses to store, and a team does not start', async () => {
  const home = join(folderWith({ file: '' }), 'file');
  const env = { HOME: home, USERPROFILE: home, FANFOLD_HOME: '' };
  const server = await serving([], { env });
  expect(await ok(server.post('render?format=csv', notebookText('A\n1\n')))).toBe('A\n1\n');
  await ok(server.get('/api/health'));
  await ok(server.get('me'));
  for (const storing of [
    server.put('site/stored', { text: 'fanfoldSite: 1' }),
    server.post('users', { name: 'ann' }),
  ]) {
    const refusal = await (await storing).json();
    expect(refusal).toMatchObject({ status: 503, detail: expect.stringMatching(/Nothing can be stored.*--home DIR/) });
  }
  expect(JSON.parse((await server.stop()).stderr)).toMatchObject({ level: 'warn', msg: expect.stringContaining(home) });
  for (const args of [['--team'], ['--home', join(home, 'store')]])
    expect(await fanfold(['serve', '--port', '0', ...args], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('unusable-store'),
    });
});

test('a damaged store in the default home stops the server', async () => {
  const home = folderWith({ '.fanfold/store.sqlite': 'This is no database. '.repeat(50) });
  const ended = await fanfold(['serve', '--port', '0'], { env: { HOME: home, USERPROFILE: home, FANFOLD_HOME: '' } });
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('unusable-store') });
  expect(existsSync(join(home, '.fanfold/store.sqlite'))).toBe(true);
});
