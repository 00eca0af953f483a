import { describe, expect, test } from 'vitest';
import { changeUser } from '../../../server/users/change-user.ts';
import { launch } from '../../support/command.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { expectProblem } from '../requests.ts';
import { addWithPassword, age, browserAfter, logIn, NEW_PASSWORD, PASSWORD, storedText, whoIs } from './logins.ts';

const secretOf = (text) => /#\/link\/([\w-]+)/.exec(text)?.[1];

/** Starts the server anew, and gives all that the earlier one wrote. */
async function restart(team) {
  const ended = await team.server.stop();
  await team.start();
  return ended;
}

onBothStores((engine) => {
  const team = useTeam({ engine });
  const use = (secret, more) => team.stranger.post('link/use', { secret, password: NEW_PASSWORD, ...more });
  const linkFor = async (name) => secretOf((await ok((await team.as('root')).post(`users/${name}/link`, {}))).url);

  test('the link printed at the start makes one first administrator, and is in no log', async () => {
    const { stdout, stderr } = await restart(team);
    const [secret, second] = [secretOf(stdout), secretOf((await restart(team)).stdout)];
    expect([stderr.includes(secret), (await storedText(team)).includes(secret)]).toEqual([false, false]);
    expect(await ok(team.stranger.get('login'))).toEqual({ needsAdministrator: true });
    expect(await ok(team.stranger.post('link/check', { secret }))).toEqual({});
    await expectProblem(await use('guessed', { name: 'root' }), 404, 'unknown-link');
    await expectProblem(await use(secret, { name: 'root', password: 'short' }), 400, 'weak-password');
    await expectProblem(await use(secret, { name: 'no spaces' }), 400, 'bad-name');
    await expectProblem(await use(secret, { name: 'local' }), 409, 'name-taken');

    const both = await Promise.all([secret, second].map((each) => use(each, { name: 'root' })));
    expect(both.map(({ status }) => status).sort()).toEqual([200, 404]);
    const { user } = await ok(
      browserAfter(
        team,
        both.find((each) => each.ok),
      ).get('me'),
    );
    expect(user).toMatchObject({ name: 'root', administrator: true });
    expect(await ok(team.stranger.get('login'))).toEqual({ needsAdministrator: false });
    await restart(team);
    expect((await restart(team)).stdout).not.toContain('#/link');
  });

  test('a link sets the password once, and ends the earlier logins', async () => {
    await addWithPassword(team, 'ann');
    const [earlier, replaced, secret] = [await team.as('ann'), await linkFor('ann'), await linkFor('ANN')];
    await expectProblem(await use(replaced), 404, 'unknown-link');
    expect(await ok(team.stranger.post('link/check', { secret }))).toEqual({ user: 'ann' });
    const both = await Promise.all([use(secret, { name: 'root' }), use(secret, { name: 'root' })]);
    expect(both.map(({ status }) => status).sort()).toEqual([200, 404]);
    expect([
      await whoIs(
        browserAfter(
          team,
          both.find((each) => each.ok),
        ),
      ),
      await whoIs(earlier),
    ]).toEqual(['ann', 401]);
    expect([(await logIn(team, 'ann')).status, (await logIn(team, 'ann', NEW_PASSWORD)).status]).toEqual([401, 200]);
  });

  test.each([
    ['it has expired', () => age(team, 'links', 'expires_at', 1)],
    ['the password is removed', () => team.admin(['password', 'ann', '--remove'])],
    ['its user is disabled', () => changeUser(team.caller, 'ann', { disabled: true })],
  ])('a link is dead once %s', async (_, end) => {
    const secret = await linkFor('ann');
    await end();
    await expectProblem(await use(secret), 404, 'unknown-link');
  });

  test('nobody gets a way in as the built-in user', async () => {
    const root = await team.as('root');
    await expectProblem(await root.post('users/LOCAL/link', {}), 409, 'built-in-user');
    await expectProblem(await root.put('users/local/password', { password: PASSWORD }), 409, 'built-in-user');
    await expectProblem(await root.post('users/local/tokens', { name: 'x', scopes: ['run'] }), 409, 'built-in-user');
    await expectProblem(
      await root.post('users/local/identities', { issuer: team.url, subject: 'x' }),
      409,
      'built-in-user',
    );
  });
});

describe('on the command line', () => {
  const team = useTeam();
  const typing = (input, args) => {
    const { child, ended } = launch(['admin', ...args, ...team.flags], { stdio: 'pipe' });
    child.stdin.end(input);
    return ended;
  };

  test('the first administrator is made once, which ends the printed link', async () => {
    const secret = secretOf((await restart(team)).stdout);
    expect(await typing('short\n', ['first-administrator', 'root'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('at least 12'),
    });
    expect(await typing(`${PASSWORD}\n`, ['first-administrator', 'root'])).toMatchObject({ status: 0 });
    expect((await logIn(team, 'root')).status).toBe(200);
    expect((await team.admin(['first-administrator', 'other', '--link'])).stderr).toContain(
      'There is an administrator already',
    );
    await expectProblem(await team.stranger.post('link/check', { secret }), 404, 'unknown-link');
  });

  test('a password comes from standard input, and a link has the public URL', async () => {
    expect(await typing('', ['password', 'root'])).toMatchObject({ status: 2 });
    expect(await typing(`${NEW_PASSWORD}\r\n`, ['password', 'root'])).toMatchObject({ status: 0 });
    expect((await logIn(team, 'root', NEW_PASSWORD)).status).toBe(200);
    const { stdout } = await team.admin(['link', 'root'], {
      env: { FANFOLD_PUBLIC_URL: 'https://example.test/reports' },
    });
    expect(stdout).toContain('\nhttps://example.test/reports/#/link/');
    expect(await ok(team.stranger.post('link/check', { secret: secretOf(stdout) }))).toEqual({ user: 'root' });
  });
});
