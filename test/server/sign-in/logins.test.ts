import { scryptSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { countAttempt } from '../../../server/sign-in/throttle.ts';
import { changeUser } from '../../../server/users/change-user.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { expectProblem } from '../requests.ts';
import {
  addWithPassword,
  age,
  browserAfter,
  cookiesOf,
  logIn,
  NEW_PASSWORD,
  PASSWORD,
  storedText,
  trailOf,
  whoIs,
} from './logins.ts';

const from = (address) => ({ 'X-Forwarded-For': address });

onBothStores((engine) => {
  const team = useTeam({ engine, args: ['--proxies', '1', '--login-idle', '30', '--login-life', '2'] });
  const signedIn = async (name, password) => browserAfter(team, await logIn(team, name, password));

  test('a password gives a cookie that scripts cannot read, until the logout', async () => {
    await addWithPassword(team, 'Ann', { groups: ['sales'] });
    const response = await logIn(team, ' ann ');
    expect(response.headers.get('Set-Cookie')).toMatch(
      /^fanfold-login=[\w-]{43}; Max-Age=7\d{3}; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    const ann = browserAfter(team, response);
    expect(await ok(ann.get('me'))).toMatchObject({
      team: true,
      user: { name: 'Ann', administrator: false, groups: ['sales'] },
    });
    const stored = await storedText(team);
    expect([stored.includes(PASSWORD), stored.includes(cookiesOf(response).split('=')[1])]).toEqual([false, false]);
    expect((await ann.post('logout')).headers.get('Set-Cookie')).toMatch(/^fanfold-login=; Max-Age=0/);
    expect(await whoIs(ann)).toBe(401);
    expect((await ann.post('logout')).status).toBe(204);
    expect(await trailOf(team, 'Ann')).toEqual(['user.add', 'password.set', 'login.start', 'login.end']);
  });

  test('every failure has the same answer, and what was typed is not kept', async () => {
    await Promise.all([
      addWithPassword(team, 'bob'),
      addWithPassword(team, 'gone', { disabled: true }),
      team.addUser('bare'),
    ]);
    const tries = [['bob', 'wrong'], ['typed-by-mistake'], ['gone'], ['bare', ''], ['local', ''], ['nul\0']];
    const answers = await Promise.all(
      tries.map(async ([name, password]) => expectProblem(await logIn(team, name, password), 401, 'wrong-password')),
    );
    expect(new Set(answers.map((each) => JSON.stringify(each))).size).toBe(1);
    expect(await storedText(team)).not.toContain('typed-by-mistake');
    expect(await trailOf(team, 'gone')).toContain('login.fail disabled-user');
  });

  test('signing in never keeps the cookie that the browser came with', async () => {
    const before = await team.as('bob');
    const after = browserAfter(team, await before.post('login', { name: 'bob', password: PASSWORD }));
    expect([await whoIs(before), await whoIs(after)]).toEqual([401, 'bob']);
  });

  test('a hash of a lower cost works, and is replaced', async () => {
    await team.addUser('old');
    const salt = Buffer.alloc(16, 7);
    const hash = `$scrypt$v=1$ln=10,r=8,p=1$${salt.toString('base64url')}$${scryptSync(PASSWORD, salt, 32, { N: 1024 }).toString('base64url')}`;
    await team.store.db.insertInto('passwords').values({ user_name: 'old', hash, set_at: '' }).execute();
    expect(await whoIs(await signedIn('old'))).toBe('old');
    expect(await storedText(team)).not.toContain('ln=10');
    expect(await whoIs(await signedIn('old'))).toBe('old');
  });

  test.each([
    ['unused for too long', () => age(team, 'logins', 'seen_at', 31, 'bob')],
    ['too old, though in use', () => age(team, 'logins', 'started_at', 121, 'bob')],
    ['past the idle limit that it started under', () => age(team, 'logins', 'idle_at', 1, 'bob')],
    ['past the life that it started under', () => age(team, 'logins', 'expires_at', 1, 'bob')],
    ['ended by an administrator', () => team.admin(['logins', 'end', 'BOB'])],
    [
      'of a user who was disabled for a while',
      async () => {
        for (const disabled of [true, false]) await changeUser(team.caller, 'bob', { disabled });
      },
    ],
  ])('a login ends when it is %s', async (_, end) => {
    const bob = await team.as('bob');
    expect(await whoIs(bob)).toBe('bob');
    await end();
    expect(await whoIs(bob)).toBe(401);
  });

  test('use keeps a login alive', async () => {
    const bob = await team.as('bob');
    await age(team, 'logins', 'seen_at', 29, 'bob');
    const before = new Date().toISOString();
    const { logins } = await ok(bob.get('me/sign-in'));
    expect(logins.find(({ current }) => current).seenAt >= before).toBe(true);
  });

  test("a deleted user's login, token and password do not pass to a new user of that name", async () => {
    await Promise.all([addWithPassword(team, 'twice'), team.addUser('root', { administrator: true })]);
    const clients = [await team.as('twice'), await team.token('twice')];
    await ok((await team.as('root')).delete('users/twice'));
    await team.addUser('twice');
    expect([...(await Promise.all(clients.map(whoIs))), (await logIn(team, 'twice')).status]).toEqual([401, 401, 401]);
  });

  test('a change of password needs the current one, and ends every earlier login', async () => {
    await addWithPassword(team, 'cara');
    const [here, there] = [await team.as('cara'), await team.as('cara')];
    await expectProblem(
      await here.put('me/password', { current: 'wrong', password: NEW_PASSWORD }),
      403,
      'wrong-password',
    );
    await expectProblem(await here.put('me/password', { current: PASSWORD, password: 'short' }), 400, 'weak-password');
    const renewed = browserAfter(team, await here.put('me/password', { current: PASSWORD, password: NEW_PASSWORD }));
    expect(await Promise.all([here, there, renewed].map(whoIs))).toEqual([401, 401, 'cara']);
    expect([(await logIn(team, 'cara')).status, (await logIn(team, 'cara', NEW_PASSWORD)).status]).toEqual([401, 200]);
    await expectProblem(
      await (await team.as('bare')).put('me/password', { current: '', password: PASSWORD }),
      409,
      'no-password',
    );
  });

  test("a user ends their own logins, and nobody else's", async () => {
    await team.addUser('dan');
    const [one, two, three, bob] = [
      await team.as('dan'),
      await team.as('dan'),
      await team.as('dan'),
      await team.as('bob'),
    ];
    const { id } = (await ok(two.get('me/sign-in'))).logins.find(({ current }) => current);
    await expectProblem(await bob.delete(`me/logins/${id}`), 404, 'unknown-login');
    await ok(one.delete(`me/logins/${id}`));
    expect(await Promise.all([two, three].map(whoIs))).toEqual([401, 'dan']);
    expect(await ok(one.delete('me/logins'))).toEqual({ ended: 1 });
    expect(await Promise.all([one, three, bob].map(whoIs))).toEqual(['dan', 401, 'bob']);
  });

  test.each(['eve', 'nobody'])('five guesses at %s are judged, though all come at once', async (name) => {
    if (name === 'eve') await addWithPassword(team, name);
    const guesses = Array.from({ length: 9 }, (_, n) => logIn(team, name, `guess ${n}`, from(`2001:db8:0:1::${n}`)));
    expect((await Promise.all(guesses)).map(({ status }) => status).sort()).toEqual([
      ...Array(5).fill(401),
      ...Array(4).fill(429),
    ]);
  });

  test('the throttle outlasts a restart, spares other addresses, and passes', async () => {
    await team.server.stop();
    await team.start();
    const { detail } = await expectProblem(
      await logIn(team, 'EVE', PASSWORD, from('192.0.2.7, 2001:db8:0:1::ff')),
      429,
      'throttled',
    );
    expect(detail).toMatch(/Try again in 1\d minutes/);
    expect((await logIn(team, 'eve', PASSWORD, from('2001:db8:0:2::1'))).status).toBe(200);
    expect((await logIn(team, 'eve', PASSWORD, from('2001:db8:0:1::1'))).status).toBe(429);
    await age(team, 'login_failures', 'at', 15);
    expect((await logIn(team, 'eve', PASSWORD, from('2001:db8:0:1::1'))).status).toBe(200);
  });

  test('many addresses at one name are throttled until a new password, and so is one address at many names', async () => {
    for (let n = 0; n < 25; n++) await countAttempt(team.store, 'eve', `192.0.2.${n}`);
    await expectProblem(await logIn(team, 'eve', PASSWORD, from('192.0.2.99')), 429, 'throttled');
    await ok((await team.as('root')).put('users/eve/password', { password: NEW_PASSWORD }));
    for (let n = 0; n < 50; n++) await countAttempt(team.store, `user${n}`, '192.0.2.100');
    await expectProblem(await logIn(team, 'eve', NEW_PASSWORD, from('192.0.2.100')), 429, 'throttled');
    expect((await logIn(team, 'eve', NEW_PASSWORD, from('192.0.2.99'))).status).toBe(200);
  });

  test('guessing the current password is throttled too', async () => {
    for (let n = 0; n < 5; n++) await countAttempt(team.store, 'cara', '127.0.0.1');
    await expectProblem(
      await (await team.as('cara')).put('me/password', { current: NEW_PASSWORD, password: PASSWORD }),
      429,
      'throttled',
    );
  });
});

describe('with hooks', () => {
  let heard;
  const team = useTeam({
    args({ folder }) {
      const hooks = folder();
      heard = join(hooks, 'heard.txt');
      const module = (rest) => `import { appendFileSync } from 'node:fs';
        export default (event) => { appendFileSync(${JSON.stringify(heard)}, JSON.stringify(event) + '\\n'); ${rest} };`;
      writeFileSync(
        join(hooks, 'login.mjs'),
        module(`if (event.groups.includes('late')) return { refuse: 'Closed for the night.' };`),
      );
      writeFileSync(join(hooks, 'logout.mjs'), module(''));
      return ['--hooks', hooks];
    },
  });

  test('they hear of a login and a logout, and one may refuse', async () => {
    await Promise.all([addWithPassword(team, 'ann'), addWithPassword(team, 'owl', { groups: ['late'] })]);
    await logIn(team, 'ann', 'wrong');
    await ok(browserAfter(team, await logIn(team, 'ann')).post('logout'));
    expect(
      readFileSync(heard, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { user: 'ann', administrator: false, groups: [], method: 'password', address: '127.0.0.1' },
      { user: 'ann', address: '127.0.0.1' },
    ]);
    const refusal = await logIn(team, 'owl');
    expect(cookiesOf(refusal)).toBe('');
    expect((await expectProblem(refusal, 403, 'login-refused')).detail).toBe('Closed for the night.');
    expect((await trailOf(team, 'owl')).at(-1)).toBe('login.fail login-refused');
  });
});
