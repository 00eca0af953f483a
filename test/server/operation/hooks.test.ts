import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { listErrors } from '../../../server/operation/error-log.ts';
import { Hooks } from '../../../server/hooks/hooks.ts';
import { setPassword } from '../../../server/sign-in/passwords.ts';
import { fanfold } from '../../support/command.ts';
import { notebookText, show } from '../../support/run.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';

const folderWith = scratchFolders();
const PASSWORD = 'correct horse battery';
const NOTEBOOK = notebookText('A\n1\n', { worksheet: show('A', { field: 'YEAR', define: 'N4', input: true }) });
const hook = (body) => `export default async (event) => { ${body} };`;

test.each([
  ['throw new Error("no directory")', 'threw Error: no directory'],
  ['Promise.reject(7); await new Promise(() => {})', 'threw'],
  ['process.exit(0)', 'lost its process'],
  ['for (;;);', 'took longer than the limit'],
  ['return false', 'returned false'],
  ['return null', 'returned null'],
  ['return { refuse: undefined }', 'returned { refuse: undefined }'],
  ['return { refused: "No." }', 'It may return only nothing or { refuse:'],
])('a hook that does %s lets nobody through', async (body, cause) => {
  const hooks = new Hooks({
    hooks: folderWith({ 'login.mjs': hook(body) }),
    hookSeconds: body === 'for (;;);' ? 0.5 : 60,
  });
  const causes = [];
  hooks.onFailure = async ({ diagnostics }) => causes.push(diagnostics[0].message);
  await expect(hooks.login({ user: 'ann' })).rejects.toMatchObject({ diagnostics: [{ code: 'hook-failed' }] });
  expect(causes).toEqual([expect.stringContaining(cause)]);
});

test.each([
  [{ 'logn.mjs': hook('') }, /logn.mjs .* Did you mean login\?/],
  [{ 'login.ts': hook('') }, /in JavaScript/],
  [{ 'login.mjs': hook(''), 'login.cjs': '' }, /Keep one of them/],
  [{ 'submit.mjs': 'export const submit = 1;' }, /submit hook has no function/],
  [{ 'error.mjs': 'export default (' }, /error hook threw SyntaxError/],
])('the server does not start with %j', async (files, message) => {
  const ended = await fanfold(['serve', '--port', '0', '--hooks', folderWith(files)]);
  expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

onBothStores((engine) => {
  const folder = folderWith({
    'login.mjs': hook(
      'if (event.groups.includes("temps")) return { refuse: `Not by ${event.method}, ${event.user}.` };',
    ),
    'logout.cjs':
      'module.exports = (event) => { console.log("left", event.user, "https://a.test/?key=hush"); throw "late"; };',
    'submit.mjs': hook('if (event.inputs.YEAR < 2000) return { refuse: JSON.stringify(event) };'),
    'error.mjs': hook('return { advice: `Ring 4711 about ${event.code}, ${event.user}.` };'),
  });
  const team = useTeam({ engine, args: ['--hooks', folder, '--hook-seconds', '60'] });
  const login = (name) => team.stranger.post('login', { name, password: PASSWORD });
  beforeAll(async () => {
    await team.addUser('ann');
    await team.addUser('tim', { groups: ['temps'] });
    for (const name of ['ann', 'tim']) await setPassword(team.caller, name, PASSWORD);
  });

  test('the login hook refuses in its own words', async () => {
    await ok(login('ann'));
    const refused = await login('tim');
    expect(await refused.json()).toMatchObject({ status: 403, detail: 'Not by password, tim.' });
    expect(refused.headers.get('Set-Cookie')).toBeNull();
  });

  test('the submit hook sees the run, and may refuse it', async () => {
    const job = await team.token('ann');
    await ok(job.post('render?input.YEAR=2026', NOTEBOOK));
    for (const name of ['YEAR', 'year']) {
      const { status, detail } = await (await job.post(`render?format=csv&input.${name}=1999`, NOTEBOOK)).json();
      expect([status, JSON.parse(detail)]).toMatchObject([
        403,
        { user: 'ann', via: 'token', mode: 'batch', format: 'csv', inputs: { YEAR: '1999' } },
      ]);
    }
  });

  test("the error hook's advice follows the fault", async () => {
    const response = await (await team.as('ann')).post('render', notebookText('A\n1\n', { selection: 'B = 1' }));
    expect((await response.json()).diagnostics).toMatchObject([
      { code: 'unknown-field' },
      { code: 'site-advice', message: 'Ring 4711 about unknown-field, ann.' },
    ]);
  });

  test('a hook that breaks or goes missing stops logins and runs, and only the error log says why', async () => {
    writeFileSync(join(folder, 'login.mjs'), hook('throw new Error("directory is down")'));
    rmSync(join(folder, 'submit.mjs'));
    for (const response of [
      await login('ann'),
      await (await team.token('ann')).post('render?input.YEAR=2026', NOTEBOOK),
    ]) {
      expect(response.status).toBe(503);
      expect(await response.text()).not.toMatch(/directory is down|submit\.mjs/);
    }
    expect((await listErrors(team.caller, { source: 'hook' })).entries).toMatchObject([
      { user: 'ann', message: expect.stringContaining('submit.mjs') },
      { user: 'ann', message: 'The login hook threw Error: directory is down.' },
    ]);
  });

  test('a failing logout hook keeps nobody signed in, and what it prints is logged', async () => {
    const ann = await team.as('ann');
    await ok(ann.post('logout'));
    expect((await ann.get('me')).status).toBe(401);
    expect((await team.server.stop()).stderr).toContain('"printed":"left ann https://a.test/?***\\n"');
  });
});
