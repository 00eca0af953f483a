import { beforeAll, expect, test } from 'vitest';
import { changeUser } from '../../../server/users/change-user.ts';
import { clientOf, ok, onBothStores, useTeam } from '../../support/team.ts';
import { expectProblem } from '../requests.ts';
import { age, PASSWORD, storedText, whoIs } from './logins.ts';

const SAMPLE = 'libraries/samples/notebooks/03-control-breaks/render';
const DAY_MS = 86_400_000;

onBothStores((engine) => {
  const team = useTeam({ engine });
  const bearer = (token) => clientOf(team, { Authorization: `Bearer ${token}` });
  let ann;
  beforeAll(async () => {
    await Promise.all([team.addUser('ann'), team.addUser('bob'), team.addUser('root', { administrator: true })]);
    ann = await team.as('ann');
  });

  test('a token is shown once, works for 90 days, and can be revoked by its user alone', async () => {
    const { token, id, createdAt, expiresAt } = await ok(ann.post('me/tokens', { name: 'nightly', scopes: ['run'] }));
    expect(token).toMatch(/^fft_[\w-]{43}$/);
    expect(Math.round((Date.parse(expiresAt) - Date.parse(createdAt)) / DAY_MS)).toBe(90);
    expect(await ok(bearer(token).get('me'))).toMatchObject({
      user: { name: 'ann' },
      token: { scopes: ['run'] },
      profile: { runMode: 'batch' },
    });
    expect(await ok(bearer(token).get(`${SAMPLE}?format=pdf`))).toMatch(/^%PDF/);
    const listed = await ok(ann.get('me/tokens'));
    expect(listed.tokens).toMatchObject([{ id, name: 'nightly', usedAt: expect.any(String) }]);
    expect(JSON.stringify(listed) + (await storedText(team))).not.toContain(token.slice(4));
    await expectProblem(await (await team.as('bob')).delete(`me/tokens/${id}`), 404, 'unknown-token');
    await ok(ann.delete(`me/tokens/${id}`));
    await expectProblem(await bearer(token).get('me'), 401, 'bad-token');
  });

  test('a token that does not work is never made up for by a cookie', async () => {
    for (const Authorization of ['Bearer fft_guess', 'Bearer'])
      await expectProblem(await ann.get('me', { Authorization }), 401, 'bad-token');
    expect((await ann.get('me', { Authorization: 'Basic Zm9yOnByb3h5' })).status).toBe(200);
  });

  test('it stops while its user is disabled, and when it has expired', async () => {
    const bob = await team.token('bob');
    await changeUser(team.caller, 'bob', { disabled: true });
    expect(await whoIs(bob)).toBe(401);
    await changeUser(team.caller, 'bob', { disabled: false });
    expect(await whoIs(bob)).toBe('bob');
    await age(team, 'tokens', 'expires_at', 1, 'bob');
    expect((await expectProblem(await bob.get('me'), 401, 'bad-token')).detail).toContain('expired');
  });

  test('it keeps to its scopes and its libraries', async () => {
    await expectProblem(await (await team.token('ann', ['read'])).get(SAMPLE), 403, 'forbidden-scope');
    await expectProblem(
      await (await team.token('root', ['run', 'read', 'write'])).get('tokens'),
      403,
      'forbidden-scope',
    );
    const limited = await team.token('ann', ['run'], { libraries: ['~'] });
    expect((await ok(limited.get('me'))).token.libraries).toEqual(['~ann']);
    await expectProblem(await limited.get(SAMPLE), 404, 'unknown-library');
    await expectProblem(await limited.post('render', 'fanfold: 1'), 403, 'forbidden-scope');
  });

  test('not even the widest token opens another way in', async () => {
    const root = await team.token('root', ['run', 'read', 'write', 'admin']);
    const tries = [
      root.post('me/tokens', { name: 'x', scopes: ['run'] }),
      root.post('users/root/tokens', { name: 'x', scopes: ['admin'], days: null }),
      root.post('users/root/link', {}),
      root.put('users/root/password', { password: PASSWORD }),
      root.post('users/root/identities', { issuer: team.url, subject: 'x' }),
      root.post('me/identities'),
    ];
    for (const response of await Promise.all(tries)) await expectProblem(response, 403, 'forbidden-scope');
  });

  test.each([
    [{ scopes: ['admin'] }, 403, 'forbidden'],
    [{ scopes: ['metrics'] }, 403, 'forbidden'],
    [{ libraries: ['~bob'] }, 404, 'unknown-library'],
    [{ user: 'root' }, 400, 'bad-request'],
    [{ mode: 'online' }, 400, 'bad-request'],
    ...[{ scopes: [] }, { libraries: [] }, { name: ' ' }, { days: 0 }, { days: 1e9 }].map((each) => [
      each,
      400,
      'bad-value',
    ]),
  ])('a user gets none with %j', async (more, status, code) => {
    await expectProblem(await ann.post('me/tokens', { name: 'x', scopes: ['run'], ...more }), status, code);
  });

  test('the command line makes, lists and revokes them', async () => {
    const { stdout } = await team.admin(['tokens', 'add', 'ROOT', 'backup job', '--scopes', 'admin,read', '--forever']);
    const root = bearer(stdout.trim());
    const { tokens } = await ok(root.get('tokens'));
    const made = tokens.find(({ name }) => name === 'backup job');
    expect([made.user, made.scopes, made.expiresAt]).toEqual(['root', ['read', 'admin'], undefined]);
    expect(JSON.parse((await team.admin(['tokens', 'list', '--format', 'json'])).stdout)).toEqual(tokens);
    expect((await team.admin(['tokens', 'revoke', made.id])).stdout).toBe('Revoked the token "backup job" of root.\n');
    expect(await whoIs(root)).toBe(401);
  });
});
