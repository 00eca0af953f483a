// Where jobs, schedules, templates, bursts, destinations and user files meet.
import { beforeAll, expect, test } from 'vitest';
import { startMailServer } from '../../support/receivers.ts';
import { ok, useTeam } from '../../support/team.ts';
import { eventually } from '../requests.ts';
import { codesOf, ended, jobLike } from './waiting.ts';

const AREAS = ['east', 'north', 'south', 'west'];
const report = {
  file: 'SALES',
  selection: 'AMOUNT >= LEAST',
  worksheet: [
    { field: 'AREA', seq: 1, sort: 'C1' },
    { field: 'AMOUNT', seq: 2 },
    { field: 'LEAST', define: 'N2', input: true, default: 0 },
  ],
};
const NOTEBOOK = JSON.stringify({
  fanfold: 1,
  files: {
    SALES: { csv: `AREA,EMAIL,AMOUNT\n${AREAS.map((area, n) => `${area},${area}@example.com,${n}\n`).join('')}` },
  },
  transactions: [
    { name: 'KEEP', ...report, destination: { userFile: 'KEPT', mode: 'replace', name: 'INBOX' } },
    { name: 'SEND', ...report, destination: { name: 'INBOX' } },
    { name: 'BURST', ...report, burst: { to: 'EMAIL', fileName: 'for-{AREA}' } },
  ],
});

const team = useTeam();
let admin, owner;
beforeAll(async () => {
  await team.addUser('admin', { administrator: true });
  await team.addUser('owner');
  [admin, owner] = [await team.as('admin'), await team.as('owner')];
  await ok(owner.put('libraries/~/notebooks/sales', NOTEBOOK, { 'If-None-Match': '*' }));
});

const submit = (query) => owner.post(`jobs?library=~&notebook=sales&${query}`);
const defineMail = ({ settings }) => ok(admin.put('destination-definitions/MAIL', { ...settings, users: ['owner'] }));

test("a schedule bursts to its template's destination, and sends nothing when it finds nothing", async () => {
  const server = await startMailServer();
  await defineMail(server);
  await ok(admin.put('job-templates/MAILED', { format: 'csv', destination: 'MAIL' }));
  const times = { library: '~', notebook: 'sales', cron: '@daily', timeZone: 'UTC', paused: true };
  const sending = { template: 'MAILED', skipEmpty: true, destination: { subject: 'For {AREA}' } };
  for (const [LEAST, outcome] of Object.entries({ 2: { records: 2 }, 9: { skipped: true } })) {
    const { id } = await ok(
      owner.post('schedules', { name: `from-${LEAST}`, ...times, ...sending, inputs: { LEAST } }),
    );
    await jobLike(owner, (await ok(owner.post(`schedules/${id}/run`))).job, { status: 'done', ...outcome });
  }
  expect(
    server.mails.map(({ recipients, subject, attachments }) => [recipients, subject, attachments[0].filename]),
  ).toEqual([
    [['south@example.com'], 'For south', 'for-south.csv'],
    [['west@example.com'], 'For west', 'for-west.csv'],
  ]);
});

test('a cancel lets only the delivery under way finish, and a retry sends the rest once', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const server = await startMailServer({ afterData: () => held });
  await defineMail(server);
  const job = await ok(submit('destination=MAIL'));
  await eventually(() => expect(server.asked).toHaveLength(1));
  await ok(owner.post(`jobs/${job.id}/cancel`));
  release();
  await eventually(async () => expect(await ok(admin.get('metrics'))).toContain('outcome="superseded"} 1'));
  expect(server.asked).toEqual(['east@example.com']);
  await ended(owner, owner.post(`jobs/${job.id}/retry`));
  expect(server.asked).toEqual(AREAS.map((area) => `${area}@example.com`));
});

test('a job that is skipped leaves the user file that it would replace', async () => {
  await ended(owner, submit('transaction=KEEP'));
  const empty = 'transaction=KEEP&input.LEAST=9&skipEmpty=true';
  expect(await ended(owner, submit(empty))).toMatchObject({ status: 'done', skipped: true });
  expect(codesOf(await ended(owner, submit(`${empty}&apply=true`)))).toEqual(['bad-request']);
  expect((await ok(owner.get('user-files/~/KEPT'))).count).toBe(4);
});

test('a job that applies never passes for one that has sent', async () => {
  expect((await submit('transaction=KEEP&apply=true&destination=INBOX')).status).toBe(400);
  await ok(admin.put('job-templates/FILED', { destination: 'INBOX' }));
  const job = await ended(owner, submit('transaction=KEEP&apply=true&template=FILED'));
  expect([job.receipt.added, job.destination, codesOf(job)]).toEqual([4, undefined, ['not-sent']]);
  expect(codesOf(await ended(owner, submit('transaction=SEND&apply=true')))).toEqual(['no-maintenance']);
});
