import { once } from 'node:events';
import { createServer } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { addIdentity } from '../../server/sign-in/identities.ts';
import { firstLink } from '../../server/sign-in/links.ts';
import { addWithPassword, age, NEW_PASSWORD, PASSWORD, whoIs } from '../server/sign-in/logins.ts';
import { useProvider } from '../support/openid-provider.ts';
import { clientOf, ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { useTeamBrowser } from './team.ts';

const provider = useProvider();
const team = useTeamBrowser({ args: provider.flags });
beforeAll(() => provider.register(team));

const AT_PROVIDER = { expected: /another host: http:\/\/localhost:/ };
const box = (page, label) => page.getByLabel(label, { exact: true });
const alertOf = (page) => () => page.getByRole('alert').innerText();
const signedInAs = (page, name) => page.locator('ff-navigation .user', { hasText: name }).waitFor();

async function choosePassword(page, password, again = password) {
  await box(page, 'New password').fill(password);
  await box(page, 'New password again').fill(again);
  await page.keyboard.press('Enter');
}

async function atProvider(page, account) {
  await box(page, 'Account').fill(account);
  await page.getByRole('button', { name: 'Continue' }).click({ noWaitAfter: true });
}

/** Every text in the browser's store, and the address of everything in its caches. */
function keptBy(page) {
  return page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const store = await done(indexedDB.open('fanfold'));
    const kept = [];
    for (const name of store.objectStoreNames)
      kept.push(await done(store.transaction(name).objectStore(name).getAll()));
    store.close();
    for (const name of await caches.keys()) kept.push((await (await caches.open(name)).keys()).map(({ url }) => url));
    return JSON.stringify([kept, localStorage, sessionStorage]);
  });
}

test('the first administrator comes by a link, and invites a colleague', async () => {
  const { path } = await firstLink(team.store);
  const { page, axe, button, choose } = await team.open(undefined, path);
  await box(page, 'User name').fill('root');
  await choosePassword(page, PASSWORD, 'something else');
  await eventually(alertOf(page)).toContain('differ');
  expect(await axe()).toEqual([]);
  await choosePassword(page, PASSWORD);
  await signedInAs(page, 'root');
  expect(page.url()).not.toContain('link');

  await team.addUser('nia');
  await page.goto(`${team.url}/#/admin/users`);
  await page.reload();
  await button('Actions for nia').click();
  await choose('Sign-in and tokens');
  await button('Make a link').click();
  const link = (await box(page, 'The link').inputValue()).replace(`${team.url}/`, '');
  await page.keyboard.press('Escape');
  await page.getByText('A link works until').waitFor();
  expect(await axe()).toEqual([]);
  const nia = await team.open(undefined, link);
  await choosePassword(nia.page, NEW_PASSWORD);
  await signedInAs(nia.page, 'nia');
  await nia.page.goto(`${team.url}/${link}`);
  await eventually(alertOf(nia.page)).toContain('has been used');
});

test('a user signs in by keyboard, makes and revokes a token, and changes the password', async () => {
  await addWithPassword(team, 'ann');
  const { page, axe, button } = await team.open(undefined, '#/account', { colorScheme: 'dark' });
  await page.locator('[name=username]:focus').waitFor();
  await page.keyboard.type('ann');
  await page.keyboard.press('Tab');
  await page.keyboard.type('wrong\n');
  await eventually(alertOf(page)).toContain('The name or the password is wrong.');
  expect(await axe()).toEqual([]);
  await box(page, 'Password').fill(PASSWORD);
  await page.keyboard.press('Enter');

  await button('New token').click();
  await box(page, 'What it is for').fill('<b>nightly</b>');
  await page.getByLabel('Read notebooks').check();
  await button('Make the token').click();
  const job = clientOf(team, { Authorization: `Bearer ${await box(page, 'The token').inputValue()}` });
  expect((await ok(job.get('me'))).token.scopes).toEqual(['run', 'read']);
  await button('Done').click();
  await button('Revoke <b>nightly</b>').waitFor();
  expect([await axe(), await page.evaluate(() => document.cookie)]).toEqual([[], '']);
  await button('Revoke <b>nightly</b>').click();
  await button('Revoke').click();
  await eventually(() => whoIs(job)).toBe(401);

  const elsewhere = await team.as('ann');
  await button('Change the password').click();
  await box(page, 'Current password').fill(PASSWORD);
  await choosePassword(page, NEW_PASSWORD);
  await page.getByText('Your password is changed').waitFor();
  expect(await whoIs(elsewhere)).toBe(401);
  await page.reload();
  await page.getByText('This browser', { exact: true }).waitFor();
});

test('the provider signs a user in, and again in a tab of its own while their work waits', async () => {
  await team.addUser('omar');
  const { page, button, context } = await team.open(undefined, '#/account', {
    ...AT_PROVIDER,
    viewport: { width: 380, height: 700 },
  });
  await button('Sign in with Acme').click();
  await atProvider(page, 'o-1');
  await eventually(alertOf(page)).toContain('Your subject is o-1');
  await addIdentity(team.caller, 'omar', { issuer: provider.issuer, subject: 'o-1' });
  await button('Sign in with Acme').click();
  await button('New token').click();
  await box(page, 'What it is for').fill('typed before');
  await age(team, 'logins', 'expires_at', 1, 'omar');
  await button('Make the token').click();
  await page.getByText('Your login has ended').waitFor();
  await button('Sign in with Acme').click();
  await button('Done').click();
  await button('Revoke typed before').waitFor();
  await eventually(() => context.pages().length).toBe(1);
});

test('signing out leaves nothing in any tab, the store or the offline copy', async () => {
  await team.addUser('pia');
  await ok(
    (await team.as('pia')).put('libraries/~/notebooks/payroll/draft', 'fanfold: 1\ntitle: Confidential\n', {
      'If-None-Match': '*',
    }),
  );
  const editor = await team.open('pia', '#/library/~pia/payroll', { offline: true });
  await editor.settled();
  await editor.page.evaluate(async () => {
    const { session } = document.querySelector('ff-notebook');
    session.replace('an edit', { ...session.content, text: 'fanfold: 1\ntitle: Confidential too\n' });
    await navigator.serviceWorker.ready;
  });
  await eventually(() => keptBy(editor.page)).toContain('Confidential too');
  const id = await editor.page.evaluate(() => document.querySelector('ff-notebook').session.id);
  const { page, button } = await editor.another(`${team.url}/#/notebook/${id}`);
  await page.getByText('This browser does not have it').waitFor();

  await page.goto(`${team.url}/#/account`);
  await button('Sign out').click();
  await page.getByText('~pia/payroll').waitFor();
  await button('Sign out anyway').click();
  await box(page, 'Password').waitFor();
  await box(editor.page, 'Password').waitFor();
  expect(await editor.page.content()).not.toContain('Confidential');
  const kept = await keptBy(page);
  expect(kept).toContain('/assets/');
  expect(kept).not.toMatch(/Confidential|payroll|\/api\//);
});

test('a tab starts afresh when another user signs in beside it', async () => {
  const { page, another } = await team.open('pia', '#/account');
  await signedInAs(page, 'pia');
  await age(team, 'logins', 'expires_at', 1, 'pia');
  const next = await another(`${team.url}/#/sign-in`);
  await box(next.page, 'User name').fill('root');
  await box(next.page, 'Password').fill(PASSWORD);
  await next.page.keyboard.press('Enter');
  await signedInAs(page, 'root');
});

test('a page on another port, to which the browser lends the cookie, can do nothing with it', async () => {
  const other = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end('<link rel="icon" href="data:,"><body>'),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');
  try {
    await team.addUser('quinn');
    const { page } = await team.open('quinn', '#/', {
      expected: /another host: http:\/\/127\.0\.0\.1|CORS|ERR_|frame/i,
    });
    await page.goto(`http://127.0.0.1:${other.address().port}/`);
    const outcome = await page.evaluate(async (api) => {
      const body = '{"name":"forged","scopes":["run"]}';
      await fetch(`${api}me/tokens`, { method: 'POST', mode: 'no-cors', credentials: 'include', body }).catch(() => {});
      return fetch(`${api}me`, { credentials: 'include' }).then(
        (response) => response.text(),
        () => 'refused',
      );
    }, `${team.url}/api/v1/`);
    expect(outcome).toBe('refused');
    await page.setContent(`<form method="post" action="${team.url}/api/v1/logout"><button>Go</button></form>`);
    const [response] = await Promise.all([page.waitForResponse(/logout/), page.getByRole('button').click()]);
    expect([response.status(), (await response.request().allHeaders()).cookie]).toEqual([
      403,
      expect.stringContaining('fanfold-login'),
    ]);
    const { tokens, logins } = await ok((await team.as('quinn')).get('me/sign-in'));
    expect([tokens.length, logins.length]).toEqual([0, 2]);
  } finally {
    other.close().closeAllConnections();
  }
});
