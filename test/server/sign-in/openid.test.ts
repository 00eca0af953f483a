import { beforeAll, describe, expect, test } from 'vitest';
import { addIdentity } from '../../../server/sign-in/identities.ts';
import { makeLink } from '../../../server/sign-in/links.ts';
import { changeUser } from '../../../server/users/change-user.ts';
import { fanfold } from '../../support/command.ts';
import { useProvider } from '../../support/openid-provider.ts';
import { ok, onBothStores, useTeam } from '../../support/team.ts';
import { expectProblem } from '../requests.ts';
import { browserAfter, cookiesOf, whoIs } from './logins.ts';

const provider = useProvider();

function useFlow(engine, flags) {
  const team = useTeam({ engine, args: () => [...provider.flags(), ...flags] });
  beforeAll(() => provider.register(team));

  /** Up to the moment before the browser comes back. `alter` may change the request to the provider. */
  async function leave(account, { body = {}, client = team.stranger, route = 'openid/start', alter, form } = {}) {
    const started = await client.post(route, body);
    const url = new URL((await ok(started)).url);
    alter?.(url.searchParams);
    const cookie = [cookiesOf(started), client.headers.Cookie].filter(Boolean).join('; ');
    return { cookie, back: await provider.visit(url.href, { account, ...form }) };
  }

  async function comeBack({ cookie, back }) {
    const response = await fetch(back, { redirect: 'manual', headers: { Cookie: cookie } });
    expect(response.status).toBe(303);
    const browser = browserAfter(team, response);
    const { notice } = await ok(browser.get('login'));
    return {
      browser,
      notice,
      user: await whoIs(browser),
      place: response.headers.get('Location').replace(team.url, ''),
    };
  }

  return { team, leave, comeBack, signIn: async (...given) => comeBack(await leave(...given)) };
}

const refusal = (text) => ({ user: 401, notice: expect.stringContaining(text) });

describe('with known identities only', () => {
  const { team, leave, comeBack, signIn } = useFlow('sqlite', []);
  beforeAll(async () => {
    for (const name of ['ann', 'bob', 'cara']) await team.addUser(name, { email: `${name}@example.test` });
    await addIdentity(team.caller, 'ann', { issuer: provider.issuer, subject: 'a-1' });
  });

  test('the code flow signs a user in, and leads back to where they were', async () => {
    expect(await ok(team.stranger.get('login'))).toMatchObject({ provider: 'Acme' });
    const returnTo = '#/run/sales/weekly?year=1998';
    expect(await signIn('a-1', { body: { returnTo } })).toMatchObject({
      user: 'ann',
      place: `/${returnTo}`,
      notice: undefined,
    });
  });

  test.each(['https://other.test/', '//other.test', '#/a\r\nSet-Cookie: x=1'])(
    'the way back cannot be %j',
    async (returnTo) => {
      await expectProblem(await team.stranger.post('openid/start', { returnTo }), 400, 'bad-request');
    },
  );

  test("neither a name, an address nor another issuer's subject is an identity", async () => {
    provider.accounts.bob = { preferred_username: 'bob', email: 'bob@example.test', email_verified: true };
    await addIdentity(team.caller, 'bob', { issuer: 'https://other.test', subject: 'bob' });
    expect(await signIn('bob')).toMatchObject({ ...refusal('Your subject is bob'), place: '/#/sign-in?then=%23%2F' });
  });

  test('an answer counts once, and only in the browser that asked', async () => {
    const [own, other] = [await leave('a-1'), await leave('a-1')];
    expect(await comeBack({ ...own, cookie: '' })).toMatchObject(refusal('another browser'));
    expect(await comeBack({ ...own, cookie: other.cookie })).toMatchObject(refusal('"state"'));
    expect(await comeBack(own)).toMatchObject({ user: 'ann' });
    expect(await comeBack(own)).toMatchObject(refusal('grant request is invalid'));
  });

  test.each([
    ['nonce', 'another', '"nonce"'],
    ['code_challenge', 'A'.repeat(43), 'grant request is invalid'],
  ])('a code that was issued for another %s is refused', async (name, value, reason) => {
    expect(await signIn('a-1', { alter: (query) => query.set(name, value) })).toMatchObject(refusal(reason));
  });

  test("the provider's refusal and its absence are told", async () => {
    expect(await signIn('a-1', { form: { deny: '1' } })).toMatchObject(refusal('the user said no'));
    provider.isDown = true;
    const response = await team.stranger.post('openid/start', {});
    provider.isDown = false;
    await expectProblem(response, 503, 'provider-failed');
  });

  test('an invitation connects an identity, once', async () => {
    const { secret: link } = await makeLink(team.caller, 'cara');
    const late = await leave('c-2', { body: { link } });
    expect(await signIn('a-1', { body: { link } })).toMatchObject(refusal('belongs to another user'));
    expect(await signIn('c-1', { body: { link } })).toMatchObject({ user: 'cara' });
    expect(await comeBack(late)).toMatchObject(refusal('has been used'));
    expect(await signIn('c-1')).toMatchObject({ user: 'cara' });
  });

  test('a user connects their own, while the same login lasts', async () => {
    const connecting = { client: await team.as('bob'), route: 'me/identities' };
    expect(await signIn('a-1', connecting)).toMatchObject({
      place: '/#/account',
      notice: expect.stringContaining('another user'),
    });
    expect(await signIn('b-1', connecting)).toMatchObject({ place: '/#/account', notice: undefined });
    const late = await leave('b-2', connecting);
    const cookie = late.cookie.replace(connecting.client.headers.Cookie, (await team.as('ann')).headers.Cookie);
    expect(await comeBack({ ...late, cookie })).toMatchObject(refusal('has ended meanwhile'));

    const { user, browser } = await signIn('b-1');
    expect(user).toBe('bob');
    expect(await team.admin(['identities', 'remove', 'bob', provider.issuer, 'b-1'])).toMatchObject({ status: 0 });
    expect([await whoIs(browser), (await signIn('b-1')).user]).toEqual([401, 401]);
  });

  test('a disabled user stays out', async () => {
    await changeUser(team.caller, 'ann', { disabled: true });
    expect(await signIn('a-1')).toMatchObject(refusal('disabled'));
  });

  test('a provider on another machine needs TLS', async () => {
    const { status, stderr } = await fanfold([
      'serve',
      '--team',
      ...team.flags,
      '--oidc-client',
      'x',
      '--oidc-issuer',
      'http://id.example.test',
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('needs https')]);
  });
});

onBothStores((engine) => {
  const { team, signIn } = useFlow(engine, ['--oidc-match-email', '--oidc-create-users']);

  test('a newcomer becomes an ordinary user, and stays the same one under a new name', async () => {
    provider.accounts['n-1'] = {
      preferred_username: 'Nia Okoro',
      name: 'Nia Okoro',
      email: 'nia@example.test',
      email_verified: true,
    };
    const { browser } = await signIn('n-1');
    expect((await ok(browser.get('me'))).user).toEqual({
      name: 'Nia-Okoro',
      fullName: 'Nia Okoro',
      administrator: false,
      groups: [],
    });
    provider.accounts['n-1'] = { preferred_username: 'nia' };
    expect(await signIn('n-1')).toMatchObject({ user: 'Nia-Okoro' });
  });

  test('only a verified address finds a user, and only one who has no identity yet', async () => {
    await team.addUser('root', { administrator: true, email: 'Root@example.test' });
    const claims = { preferred_username: 'ROOT', email: 'root@example.test' };
    Object.assign(provider.accounts, {
      unverified: { ...claims, email_verified: false },
      real: { ...claims, email_verified: true },
      successor: { ...claims, email_verified: true },
    });
    expect(await signIn('unverified')).toMatchObject(refusal('There is a user ROOT already'));
    expect(await signIn('real')).toMatchObject({ user: 'root' });
    expect(await signIn('successor')).toMatchObject(refusal('There is a user ROOT already'));
  });
});
