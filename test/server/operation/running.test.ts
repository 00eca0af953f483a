import { once } from 'node:events';
import { existsSync, renameSync } from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { listAudit } from '../../../server/audit/trail.ts';
import { listErrors } from '../../../server/operation/error-log.ts';
import { withoutSecrets } from '../../../server/operation/secrets.ts';
import { setPassword } from '../../../server/sign-in/passwords.ts';
import { startServer } from '../../support/command.ts';
import { PASSWORD } from '../../support/postgresql.ts';
import { notebookText, show } from '../../support/run.ts';
import { clientOf, ok, onBothStores, useTeam } from '../../support/team.ts';
import { wide } from '../notebooks.ts';

const ASKING = notebookText('A\n1\n', { worksheet: show('A', { field: 'PAY', define: 'N7', input: true }) });
const linesOf = (stderr) =>
  stderr
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Stands between a server and its PostgreSQL, so that a test can cut the line. */
async function relayTo(url) {
  const [target, sockets] = [new URL(url), new Set()];
  const relay = { isCut: false };
  const server = createServer((near) => {
    if (relay.isCut) return near.destroy();
    const far = connect(target.port, target.hostname);
    for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  relay.url = url.replace(`:${target.port}/`, `:${server.address().port}/`);
  relay.cut = (isCut) => (relay.isCut = isCut) && sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => (relay.cut(true), void server.close()));
  return relay;
}

test.each([
  ['at postgresql://ann:p@ss@db/x now', 'at postgresql://***@db/x now'],
  ['GET https://example.com/a?key=1#b failed', 'GET https://example.com/a?*** failed'],
  ['Bearer fft_abc-DEF_1.', 'Bearer ***.'],
  ['file:///srv/a.js:1:2', 'file:///srv/a.js:1:2'],
])('%s is written as %s', (text, shown) => expect(withoutSecrets(text)).toBe(shown));

onBothStores((engine) => {
  const team = useTeam({ engine, args: ['--log-level', 'debug'] });
  beforeAll(async () => {
    await team.addUser('root', { administrator: true });
    await team.addUser('ann');
  });
  async function another(args, flags = team.flags) {
    const server = await startServer([...flags, ...args]);
    onTestFinished(() => server.stop());
    return server;
  }

  test('metrics need an administrator, and no label comes from a request', async () => {
    const monitor = await team.token('root', ['metrics']);
    for (const path of ['made-up-1', '/made-up-2', 'errors/made-up-3']) await monitor.get(path);
    await monitor.send('PROPFIND', '/made-up-4');
    const text = await ok(monitor.get('metrics'));
    expect(text).toContain('fanfold_http_requests_total{method="GET",route="other",status="404"} 2');
    expect(text).toContain('fanfold_http_requests_total{method="GET",route="/api/v1/errors/{id}",status="403"} 1');
    expect(text).toMatch(/^fanfold_store_up 1$[^]*^process_resident_memory_bytes \d+$/m);
    expect(text).not.toMatch(/made-up|PROPFIND/);
    const others = [team.stranger, await team.as('ann'), await team.token('root', ['run', 'read'])];
    expect(await Promise.all(others.map(async (each) => (await each.get('metrics')).status))).toEqual([401, 403, 403]);
  });

  test('every answer has the security headers, and HSTS only behind TLS', async () => {
    for (const path of ['/', '/api/health', 'audit', '/nowhere']) {
      const { headers } = await team.stranger.get(path);
      expect(Object.fromEntries(headers)).toMatchObject({
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'same-origin',
        'x-frame-options': 'SAMEORIGIN',
        'content-security-policy': expect.stringContaining("'none'"),
      });
      expect(headers.has('Strict-Transport-Security')).toBe(false);
    }
    const behind = await another(['--team', '--public-url', 'https://reports.test', '--proxies', '1']);
    const forwarded = { 'X-Request-Id': 'ab'.repeat(16), 'X-Forwarded-For': '198.51.100.9, 192.0.2.7' };
    const { headers } = await clientOf(behind).get('me', forwarded);
    expect(headers.get('Strict-Transport-Security')).toMatch(/^max-age=\d+$/);
    expect(linesOf((await behind.stop()).stderr)).toContainEqual(
      expect.objectContaining({ requestId: 'ab'.repeat(16), address: '192.0.2.7' }),
    );
    expect((await team.stranger.get('me', forwarded)).headers.get('X-Request-Id')).not.toBe('ab'.repeat(16));
  });

  test('SIGTERM lets a request under way be stored, and then closes the store', async () => {
    const server = await another(['--log-level', 'info', '--stop-seconds', '60']);
    const slow = request(`${server.url}/api/v1/users`, { method: 'POST', headers: { Expect: '100-continue' } });
    slow.flushHeaders();
    await once(slow, 'continue');
    const ended = server.stop();
    await eventually(() => fetch(`${server.url}/api/health`).catch(() => 'closed')).toBe('closed');
    const [response] = await once(slow.end(JSON.stringify({ name: 'late' })), 'response');
    expect(response.resume().statusCode).toBeLessThan(300);
    const { status, stderr } = await ended;
    expect([status, linesOf(stderr).map(({ msg }) => msg)]).toEqual([
      0,
      ['listening', 'stopping', 'request', 'stopped'],
    ]);
    expect((await listAudit(team.caller, { subject: 'late' })).total).toBe(1);
  });

  test('a report that breaks off after its first bytes fails for the client, and is in both logs', async () => {
    const server = await another(['--max-seconds', '5']);
    const unread = await clientOf(server).post('render?format=csv', wide(20_000));
    await eventually(async () => (await listErrors(team.caller, { code: 'limit' })).entries).toMatchObject([
      { requestId: unread.headers.get('X-Request-Id'), message: expect.stringContaining('broke off') },
    ]);
    await expect(unread.arrayBuffer()).rejects.toThrow();
    expect(linesOf((await server.stop()).stderr)).toMatchObject([{ msg: 'answer broken off' }]);
  });

  test('readiness notices a lost store, and its return', async () => {
    const relay = team.postgresql && (await relayTo(team.postgresql.url));
    const home = team.folder();
    const server = await another([], relay ? ['--database', relay.url] : ['--home', home]);
    const client = clientOf(server);
    const lose = (isLost) =>
      relay ? relay.cut(isLost) : renameSync(...(isLost ? [home, `${home}-gone`] : [`${home}-gone`, home]));
    await ok(client.get('/api/health'));
    lose(true);
    expect(await (await client.get('/api/health')).json()).toMatchObject({
      status: 503,
      diagnostics: [{ code: 'store-lost' }],
    });
    expect(await (await client.put('site/stored', { text: 'fanfoldSite: 1' })).json()).toMatchObject({
      diagnostics: [{ code: 'store-lost' }],
    });
    expect(await ok(client.get('metrics'))).toContain('fanfold_store_up 0');
    lose(false);
    await ok(client.get('/api/health'));
    const { stderr } = await server.stop();
    expect(
      linesOf(stderr)
        .map(({ msg }) => msg)
        .filter((msg) => msg.startsWith('store')),
    ).toEqual(['store lost', 'store back']);
    expect(stderr).not.toContain(PASSWORD);
    // SQLite removes its journal only when it is closed.
    if (!relay)
      expect([existsSync(`${home}/store.sqlite`), existsSync(`${home}/store.sqlite-wal`)]).toEqual([true, false]);
  });

  test('the log is JSON with request ids, and has no password, token, cookie, query or input', async () => {
    await setPassword(team.caller, 'ann', 'hush-correct-horse-battery');
    const [ann, job] = [await team.as('ann'), await team.token('ann')];
    const login = await team.stranger.post('login', { name: 'ann', password: 'hush-correct-horse-battery' });
    await team.stranger.post('login', { name: 'hush-typed-as-the-name', password: 'hush-wrong-password' });
    await team.stranger.post('link/check', { secret: 'hush-link' });
    await team.stranger.get('openid/callback?code=hush-code&state=hush-state');
    await team.stranger.get('/hush-path', { Referer: 'http://127.0.0.1/?hush', Authorization: 'Bearer hush-token' });
    await ok(job.post('render?input.PAY=7654321', ASKING));
    const failed = await ann.post('render?input.PAY=hush-input', ASKING);
    expect(await failed.text()).toContain('hush-input');
    await sql`alter table settings rename to hush_settings`.execute(team.store.db);
    const bug = await ann.get('site');
    await sql`alter table hush_settings rename to settings`.execute(team.store.db);
    const [entry] = (await ok((await team.as('root')).get('errors?source=server'))).entries;
    expect(entry).toMatchObject({
      code: 'internal',
      user: 'ann',
      requestId: bug.headers.get('X-Request-Id'),
      detail: expect.stringContaining('settings'),
    });

    const { stderr } = await team.server.stop();
    const about = ({ headers }) => linesOf(stderr).filter(({ requestId }) => requestId === headers.get('X-Request-Id'));
    expect(about(failed)).toMatchObject([
      { level: 'info', user: 'ann', via: 'login', route: '/api/v1/render', status: 422, address: '127.0.0.1' },
    ]);
    expect(about(bug)).toMatchObject([
      { level: 'error', err: { stack: expect.arrayContaining([expect.any(String)]) } },
      { status: 500 },
    ]);
    const cookies = [login.headers.get('Set-Cookie'), ann.headers.Cookie].map((cookie) => /=([^;]+)/.exec(cookie)[1]);
    for (const secret of ['hush', '7654321', PASSWORD, job.headers.Authorization.slice(7), ...cookies])
      expect(stderr).not.toContain(secret);
  });
});
