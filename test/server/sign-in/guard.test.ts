import { beforeAll, describe, expect, test } from 'vitest';
import { ok, useTeam } from '../../support/team.ts';
import { expectProblem, rawRequest } from '../requests.ts';
import { addWithPassword, cookiesOf, logIn, PASSWORD } from './logins.ts';

const TOKEN = JSON.stringify({ name: 'forged', scopes: ['run'] });

function asking(team) {
  return (method, path, headers, body) => rawRequest(team.url + path, { method, headers }, body ? [body] : []);
}

describe('a team', () => {
  const team = useTeam();
  const ask = asking(team);
  let Cookie;
  beforeAll(async () => {
    await addWithPassword(team, 'ann');
    ({ Cookie } = (await team.as('ann')).headers);
  });

  test.each([
    ['another site', { Origin: 'https://other.test' }],
    ['another port', { Origin: 'http://127.0.0.1:1' }],
    ['a sandboxed frame', { Origin: 'null' }],
    ['a page whose Origin a proxy has dropped', { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'document' }],
    ['a sibling domain', { 'Sec-Fetch-Site': 'same-site' }],
    ['a browser that does not say', {}],
  ])('takes no change from %s', async (_, headers) => {
    for (const [method, path, body] of [
      ['POST', 'me/tokens', TOKEN],
      ['POST', 'logout'],
      ['DELETE', 'me/logins'],
    ])
      await expectProblem(
        await ask(method, `/api/v1/${path}`, { Cookie, 'Content-Type': 'text/plain', ...headers }, body),
        403,
        'foreign-origin',
      );
    expect(await ok(ask('GET', '/api/v1/me/tokens', { Cookie }))).toEqual({ tokens: [] });
  });

  test('takes one from its own page', async () => {
    expect((await ask('POST', '/api/v1/me/tokens', { Cookie, Origin: team.url }, TOKEN)).status).toBe(201);
  });

  test('lets no other site sign the user in as someone else, or ask in advance', async () => {
    await expectProblem(await logIn(team, 'ann', PASSWORD, { Origin: 'https://other.test' }), 403, 'foreign-origin');
    const preflight = await ask('OPTIONS', '/api/v1/me', {
      Origin: 'https://other.test',
      'Access-Control-Request-Method': 'PUT',
    });
    expect([preflight.status, preflight.headers.get('Access-Control-Allow-Origin')]).toEqual([403, null]);
  });

  test('can be linked to, but not embedded or fetched', async () => {
    const read = (kind) => ask('GET', '/api/v1/me', { Cookie, 'Sec-Fetch-Site': 'same-site', 'Sec-Fetch-Dest': kind });
    for (const kind of ['image', 'script', 'iframe', 'object', 'empty'])
      await expectProblem(await read(kind), 403, 'foreign-origin');
    expect((await read('document')).status).toBe(200);
  });

  test('answers to addresses, and to no foreign name', async () => {
    for (const Host of ['other.test', '127.0.0.1.other.test:80', 'localhost.other.test'])
      await expectProblem(await ask('GET', '/', { Host, Origin: `http://${Host}` }), 403, 'foreign-host');
    for (const Host of ['localhost:1', '192.0.2.1:4132', '[2001:db8::1]:4132'])
      expect((await ask('GET', '/api/health', { Host })).status).toBe(200);
  });
});

describe('behind TLS', () => {
  const team = useTeam({ args: ['--public-url', 'https://reports.example.test'] });
  const ask = asking(team);
  const own = { Host: 'reports.example.test', Origin: 'https://reports.example.test' };

  test('the cookie is bound to the host, and only the public origin counts', async () => {
    await addWithPassword(team, 'root', { administrator: true });
    const response = await ask('POST', '/api/v1/login', own, JSON.stringify({ name: 'root', password: PASSWORD }));
    expect(response.headers.get('Set-Cookie')).toMatch(
      /^__Host-fanfold-login=[\w-]+; Max-Age=\d+; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
    );
    const Cookie = cookiesOf(response);
    const link = (headers) => ask('POST', '/api/v1/users/root/link', { ...own, Cookie, ...headers });
    expect((await ok(link({ Host: '192.0.2.1' }))).url).toMatch(/^https:\/\/reports\.example\.test\/#\/link\//);
    await expectProblem(await link({ Cookie: Cookie.replace('__Host-', '') }), 401, 'signed-out');
    for (const Origin of ['http://reports.example.test', 'https://wiki.example.test'])
      await expectProblem(await link({ Origin }), 403, 'foreign-origin');
    await expectProblem(await link({ Host: 'wiki.example.test' }), 403, 'foreign-host');
    expect((await ask('POST', '/api/v1/logout', { ...own, Cookie })).headers.get('Set-Cookie')).toMatch(
      /^__Host-fanfold-login=; Max-Age=0;.*Secure/,
    );
  });
});
