// Jobs, schedules, the inbox and their administration, against a real server and a real mail server.
import { unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { cronOf, timingOf } from '../../notebook/jobs/timing.ts';
import { smtpReply, startMailServer, startWebhookReceiver } from '../support/receivers.ts';
import { ok } from '../support/team.ts';
import { eventually } from './page.ts';
import { NOTEBOOK, SALES, useShelves } from './shelves.ts';

const team = useShelves();

const STATEMENTS = `fanfold: 1
title: Statements
files:
  SALES: sales.csv
transactions:
  - name: STATEMENTS
    file: SALES
    burst: { to: Mail, fileName: 'statement-{Region}' }
    destination: { userFile: SENT }
    worksheet:
      - { field: Region, seq: 1, sort: C1 }
      - { field: Amount, seq: 2 }
`;
const ADDRESSED =
  'Region,Mail,Amount\nNorth,north@example.com,10\nSouth,south@example.com,20\nNorth,north@example.com,5\n';

beforeAll(async () => {
  await team.put('ann', 'sales/regional');
  await team.put('ann', 'sales/statements', { text: STATEMENTS, csv: ADDRESSED });
});

async function visit(...rest) {
  const tab = await team.visit(...rest);
  const { page } = tab;
  return {
    ...tab,
    field: (label) => page.getByLabel(label, { exact: true }),
    link: (name) => page.getByRole('link', { name, exact: true }),
    shows: (text, place = 'main') => eventually(() => page.locator(place).innerText()).toMatch(text),
    /** Nothing for axe to find, and nothing wider than a phone. */
    async isFit(name) {
      expect(await tab.axe(), name).toEqual([]);
      await page.setViewportSize({ width: 375, height: 700 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(375);
      await page.setViewportSize({ width: 1280, height: 900 });
    },
  };
}

test.each([
  ['5 * * * *', { repeat: 'hour' }],
  ['0 0 * * *', { repeat: 'day', time: '00:00' }],
  ['30 7 * * 1-5', { repeat: 'week', time: '07:30', weekdays: [1, 2, 3, 4, 5] }],
  ['0 18 * * 0,6', { repeat: 'week', weekdays: [0, 6] }],
  ['0 6 L * *', { repeat: 'month', day: 'L' }],
  ...['0 6 1 * 1', '0 * * * 1', '0 6 1 1 *', '*/5 * * * *', '0 0 6 * * *', '0 6 * * 5-1', '@daily'].map((cron) => [
    cron,
    { repeat: 'cron' },
  ]),
])('the form reads %s, and writes it back unchanged', (cron, timing) => {
  expect(timingOf(cron)).toMatchObject(timing);
  expect(cronOf(timingOf(cron))).toBe(cron);
});

test('a notebook of this browser runs as a job with its data, and its report comes to the inbox', async () => {
  const tab = await visit('cy');
  const { page, field, button } = tab;
  await tab.openNotebook(NOTEBOOK, { 'sales.csv': SALES });
  await page.locator('ff-report').getByLabel('AREA').fill('South');
  await page.keyboard.press('ControlOrMeta+k');
  await page.keyboard.type('run as a job');
  await page.keyboard.press('Enter');
  await field('Format').selectOption('csv');
  await field('Destination').selectOption('INBOX');
  await field('Subject').fill('Sales of {AREA}');
  await tab.shows('with sales.csv', 'dialog');
  await tab.press('Start the job');
  await tab.says('is done');
  await button('Show the job').click();
  await tab.shows(/Done[^]*2 records[^]*1 sent/);
  const csv = String((await tab.download(() => button('Download').click())).bytes);
  expect(csv.match(/Bolt|Hinge|Latch|Washer/g)).toEqual(['Hinge', 'Washer']);
  await tab.isFit('job');

  await page.getByRole('link', { name: /^Jobs\s*1\s*unread$/ }).waitFor();
  await page.getByRole('link', { name: /^Inbox/ }).click();
  await tab.shows('New');
  await tab.isFit('inbox');
  await button('Sales of South').click();
  await tab.shows('Washer', 'dialog');
  await tab.link('Jobs').waitFor({ state: 'attached' });
  await tab.isFit('received');
  expect(String((await tab.download(() => tab.press('Download'))).bytes)).toBe(csv);
  await page.keyboard.press('Escape');
  await field('Choose all').check();
  await button('Delete…').click();
  await tab.press('Delete');
  await tab.shows('Nothing has come yet');
});

test('the run page of a burst, and no other, offers its zip', async () => {
  const tab = await visit('ben', '#/run/sales/statements');
  await tab.shows('1 page');
  await tab.isFit('run page');
  await tab.page.setViewportSize({ width: 375, height: 700 });
  expect(await tab.page.locator('.run-report .cell-head').evaluate((head) => head.scrollWidth - head.clientWidth)).toBe(
    0,
  );
  const { name, bytes } = await tab.download(() => tab.menu('Download zip', 'CSV'));
  const files = unzipSync(bytes);
  expect([name, ...Object.keys(files)]).toEqual(['statements.zip', 'statement-North.csv', 'statement-South.csv']);
  expect(new TextDecoder().decode(files['statement-South.csv'])).toMatch(/^\W*Region,Amount\s+South,20\s*$/);
  await tab.page.evaluate(() => (location.hash = '#/run/sales/regional'));
  await tab.field('Least').waitFor();
  expect(await tab.button('Download zip').count()).toBe(0);
});

test("a schedule's form asks before its changes are lost", async () => {
  const tab = await visit('ben', '#/jobs/schedules');
  const { page, field, link } = tab;
  const holdsUnload = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await link('New schedule').click();
  await field('Description').fill('Undone');
  await field('Description').fill('');
  expect(await holdsUnload()).toBe(false);
  await link('Cancel').click();

  await link('New schedule').click();
  await field('Description').fill('Half done');
  expect(await holdsUnload()).toBe(true);
  await link('Runs').click();
  await tab.shows('This schedule is not saved', 'dialog');
  await tab.press('Stay');
  await eventually(() => page.url()).toMatch(/schedules\/new$/);
  expect(await field('Description').inputValue()).toBe('Half done');
  await link('Cancel').click();
  await tab.press('Leave anyway');
  await link('New schedule').waitFor();
  expect(await holdsUnload()).toBe(false);
});

test('a schedule is made from the run page, previewed, run, changed, paused and deleted', async () => {
  const tab = await visit('ben', '#/run/sales/regional?input.AREA=South', { timezoneId: 'Asia/Tokyo' });
  const { page, field, button } = tab;
  const stored = async () => (await ok((await team.as('ben')).get('schedules'))).schedules;
  await tab.menu('More', 'Schedule…');
  await field('Repeat').selectOption('month');
  await field('At').fill('07:30');
  await field('Since is').selectOption('relative');
  await field('Since').fill('start of lsat month');
  await tab.shows('lsat', 'ff-schedule-preview');
  await field('Since').fill('start of last month');
  await tab.shows(/ 1, \d{4}, 7:30\sAM[^]*SINCE = \d{4}-\d\d-01/, 'ff-schedule-preview');
  await field('Destination').selectOption('INBOX');
  await field('To').pressSequentially('ann, ben');
  await field('Make and send nothing if there are no records').check();
  await field('Least').fill('many');
  await button('Save the schedule').click();
  await page.locator('[aria-label=Least][aria-invalid=true]:focus').waitFor();
  await field('Least').fill('5');
  await tab.shows('LEAST = 5', 'ff-schedule-preview');
  await tab.isFit('editor');
  await field('Name').press('Enter');
  await tab.shows('It has not run yet');
  const [made] = await stored();
  expect(made).toMatchObject({
    name: 'regional',
    cron: '30 7 1 * *',
    timeZone: 'Asia/Tokyo',
    format: 'pdf',
    inputs: { AREA: 'South', SINCE: { relative: 'start of last month' }, LEAST: '5' },
    destination: { name: 'INBOX', to: ['ann', 'ben'] },
    skipEmpty: true,
  });

  await button('Change').click();
  await field('Since is').selectOption('fixed');
  await field('Destination').selectOption('');
  await field('Repeat').selectOption('week');
  await field('Fri').check();
  await button('Save the schedule').click();
  await button('Run now').click();
  await tab.shows(/Done\s+1 record/);
  const [changed] = await stored();
  expect([changed.cron, changed.inputs, changed.destination]).toEqual([
    '30 7 * * 1,5',
    { AREA: 'South', LEAST: '5' },
    undefined,
  ]);
  await button('Pause').click();
  await button('Resume').waitFor();
  await tab.isFit('schedule');

  await tab.link('Schedules').click();
  await tab.shows(/regional[^]*Paused[^]*Done/);
  await tab.isFit('schedules');
  await tab.menu('Actions for regional', 'Show its jobs');
  await tab.shows(/regional\s+Scheduled/);
  await tab.isFit('runs');
  await field('Status').selectOption('failed');
  await tab.shows('No job matches');

  const admin = await visit('root', '#/admin/schedules');
  await admin.menu('Actions for regional of ben', 'Delete…');
  await admin.press('Delete');
  await admin.shows('No user has a schedule');
  expect(await stored()).toEqual([]);
});

test('an administrator defines mail and a template, and a burst that is partly refused sends only what is missing', async () => {
  let [refused, password] = ['south@example.com', undefined];
  const server = await startMailServer({
    refuse: (address) => (address === refused ? smtpReply(550, 'No such mailbox') : undefined),
    allowInsecureAuth: true,
    onAuth: (login, _session, done) => ((password = login.password), done(null, { user: login.username })),
  });
  const admin = await visit('root', '#/admin/destinations');
  await admin.button('Add a destination').click();
  await admin.field('Encryption').selectOption('none');
  await admin.field('Password').selectOption('typed');
  const { host, port, from } = server.settings;
  const typed = {
    Name: 'MAIL',
    'Mail server': host,
    Port: port,
    'User name': 'reports',
    'The password': 'p4ss word',
    'Sender’s address': from,
    'Allowed domains': 'example.com',
  };
  for (const [label, value] of Object.entries(typed)) await admin.field(label).fill(String(value));
  await admin.field('Users: add').selectOption('ben');
  await admin.isFit('destination');
  await admin.press('Add');
  await admin.closed();
  await admin.button('MAIL').click();
  await admin.field('Description').fill('The office’s mail');
  expect(await admin.field('Password').inputValue()).toBe('kept');
  await admin.press('Save');
  await admin.closed();
  await admin.menu('Actions for MAIL', 'Send a test…');
  await admin.field('To').fill(refused);
  await admin.press('Send the test');
  await admin.shows('No such mailbox', 'dialog');
  await admin.field('To').fill('test@example.com');
  await admin.press('Send the test');
  await admin.says('MAIL took the test');
  expect(password).toBe('p4ss word');
  await admin.isFit('destinations');

  await admin.link('Job templates').click();
  await admin.button('Add a template').click();
  await admin.field('Name').fill('STATEMENTS');
  await admin.field('Format').selectOption('text');
  await admin.field('Destination').selectOption('MAIL');
  await admin.field('Subject').fill('For {Region}');
  await admin.field('Most pages').fill('100');
  await admin.isFit('template');
  await admin.press('Add');
  await admin.shows(/STATEMENTS\s+Text\s+MAIL\s+100 pages/);

  const tab = await visit('ben', '#/run/sales/statements');
  await tab.menu('More', 'Run as a job…');
  await tab.field('Job template').selectOption('STATEMENTS');
  await tab.press('Start the job');
  await tab.button('Show the job').click();
  await tab.shows(/Failed[^]*1 failed, 1 sent[^]*No such mailbox[^]*Documents[^]*statement-South/);
  await tab.isFit('burst');
  const south = await tab.download(() => tab.button('Download statement-South.txt').click());
  expect(String(south.bytes).match(/North|South/g)).not.toContain('North');
  refused = undefined;
  await tab.button('Send what is missing').click();
  await tab.shows(/Done[^]*2 sent/);
  expect(server.mails.slice(1).map(({ recipients, subject }) => [...recipients, subject])).toEqual([
    ['north@example.com', 'For North'],
    ['south@example.com', 'For South'],
  ]);

  await admin.link('All jobs').click();
  await admin.field('User').selectOption('ben');
  await admin.shows(/statements[^]*ben\s+Done\s+3 records · 2 documents/);
  await admin.isFit('all-jobs');
});

test('a job that waits for a webhook shows its progress, and is cancelled and tried again', async () => {
  let status = 0;
  const receiver = await startWebhookReceiver({ answer: () => status });
  const tab = await visit('root', '#/admin/destinations');
  const { page, field, button } = tab;
  await button('Add a destination').click();
  await field('Name').fill('HOOK');
  await field('Kind').selectOption('webhook');
  await tab.press('Add');
  await tab.shows('Address: This needs a value.', 'dialog');
  await field('Address').fill(receiver.settings.url);
  await field('The new signing key').fill(receiver.settings.secret);
  await tab.isFit('webhook');
  await tab.press('Add');
  await tab.closed();

  await page.goto(`${team.url}/#/run/sales/regional`);
  await tab.menu('More', 'Run as a job…');
  await field('Destination').selectOption('HOOK');
  await tab.press('Start the job');
  await button('Show the job').click();
  await tab.shows(/Running\s+Delivering/);
  await tab.isFit('running');
  await button('Cancel the job').press('Enter');
  await tab.shows('Cancelled');
  await page.locator('[aria-label=More]:focus').waitFor();
  status = 204;
  await button('Send what is missing').click();
  await tab.shows(/Done[^]*1 sent/);
  await tab.menu('More', 'Delete…');
  await tab.press('Delete');
  await tab.shows('No jobs yet');
});

test('the run page writes a user file only when it is told to', async () => {
  const files = async () => (await ok((await team.as('ben')).get('user-files'))).files;
  const tab = await visit('ben', '#/run/sales/statements');
  await tab.button('Write to SENT…').click();
  await tab.shows('adds 3 records', 'dialog');
  expect(await files()).toEqual([]);
  await tab.press('Append');
  await tab.button('Show the file').waitFor();
  expect(await files()).toMatchObject([{ name: 'SENT', count: 3 }]);
});
