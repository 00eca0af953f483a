// Jobs that go by mail: from the command line, within a template's retries, and across a crash.
import { expect, onTestFinished, test } from 'vitest';
import { define } from '../../deliveries/sending.ts';
import { fanfold, startServer } from '../../support/command.ts';
import { smtpReply, startMailServer } from '../../support/receivers.ts';
import { notebookText, show } from '../../support/run.ts';
import { clientOf, ok, useStore } from '../../support/team.ts';
import { eventually } from '../requests.ts';
import { codesOf, ended, jobLike, SMALL } from './waiting.ts';

const place = useStore();

async function serve(...args) {
  const server = await startServer([...place.flags, ...args]);
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...server, ...clientOf(server) };
}

test("--to and --subject go over the notebook's, and need a destination", async () => {
  const { settings, mails } = await startMailServer();
  await define(place, settings);
  const destination = { name: 'OUT', to: ['own@example.com'], subject: 'Own' };
  const cwd = place.folder({ 'mailed.yaml': notebookText('A\n1\n', { destination }), 'plain.yaml': SMALL });
  const submit = (...args) => fanfold(['jobs', 'submit', ...args, '--here', ...place.flags], { cwd });
  await submit('mailed.yaml', '--to', 'a@example.com, b@example.com', '--to', 'c@example.com');
  await submit('mailed.yaml', '--subject', 'Für März');
  expect(await submit('plain.yaml', '--to', 'a@example.com')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('destination'),
  });
  expect((await submit('mailed.yaml', '--subject', 'One\r\nBcc: d@example.com')).status).toBe(2);
  expect(mails.map(({ recipients, subject }) => `${recipients} ${subject}`)).toEqual([
    ...['a', 'b', 'c'].map((name) => `${name}@example.com Own`),
    'own@example.com Für März',
  ]);
});

test('a command that runs its own job tries it again after a passing fault', async () => {
  let tries = 0;
  const { settings, mails } = await startMailServer({ refuse: () => (tries++ ? undefined : smtpReply(451, 'Later')) });
  await define(place, settings);
  const args = ['plain.yaml', '--destination', 'OUT', '--to', 'a@example.com', '--here', '--timeout', '50'];
  const options = { cwd: place.folder({ 'plain.yaml': SMALL }), env: { FANFOLD_JOB_BACKOFF: '0.5' } };
  const { status, stderr } = await fanfold(['jobs', 'submit', ...args, ...place.flags], options);
  expect([status, tries, mails.length], stderr).toEqual([0, 2, 1]);
});

test("a template lowers the server's attempts, and never raises them", async () => {
  const { settings, asked } = await startMailServer({ refuse: () => smtpReply(451, 'Later') });
  await define(place, settings);
  const server = await serve('--job-attempts', '3', '--job-backoff', '0.01');
  for (const [retries, attempts] of [
    [0, 1],
    [1, 2],
    [9, 3],
  ]) {
    await ok(server.put('job-templates/some', { retries, destination: { name: 'OUT', to: ['a@example.com'] } }));
    const job = await ended(server, server.post('jobs?template=some', SMALL));
    expect([job.attempts, asked.splice(0).length, codesOf(job)]).toEqual([
      attempts,
      attempts,
      ['undelivered', 'no-more-attempts'],
    ]);
  }
});

test('after kill -9 amid a burst, only what has not been acknowledged is mailed', async () => {
  const [areas, arrivals] = [['east', 'north', 'south', 'west'], []];
  // The third message is never answered.
  const afterData = (mail) => (arrivals.push(mail) === 3 ? new Promise(() => undefined) : undefined);
  const { settings, mails } = await startMailServer({ afterData });
  await define(place, settings);
  const text = notebookText(`AREA,EMAIL\n${areas.map((area) => `${area},${area}@example.com\n`).join('')}`, {
    worksheet: show({ field: 'AREA', sort: 'C1' }),
    burst: { per: 'AREA', to: 'EMAIL' },
  });
  const first = await serve();
  const job = await ok(first.post('jobs?format=csv&destination=OUT', text));
  await eventually(() => expect(arrivals).toHaveLength(3));
  await first.stop('SIGKILL');
  const second = await serve();
  await jobLike(second, job, { status: 'done', attempts: 2, diagnostics: [] });
  expect(mails.map(({ recipients, attachments }) => [recipients, String(Buffer.from(attachments[0].content))])).toEqual(
    areas.map((area) => [[`${area}@example.com`], `AREA\n${area}\n`]),
  );
  expect([arrivals.length, arrivals[3].messageId]).toEqual([5, arrivals[2].messageId]);
  const { deliveries } = await ok(second.get(`jobs/${job.id}/deliveries`));
  expect(deliveries).toMatchObject([1, 1, 2, 1].map((attempts) => ({ status: 'sent', attempts })));
});
