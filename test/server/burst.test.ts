import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { withDestination } from '../../core/index.ts';
import { notebookOf } from '../../server/runs/run-notebook.ts';
import { fanfold } from '../support/command.ts';
import { notebookText, NOW, show } from '../support/run.ts';
import { ok, useTeam } from '../support/team.ts';

const team = useTeam();
const CSV = 'WHO,LOGIN,NET\nAsh,clerk,1.50\nElm,reader,2.00\nAsh,clerk,3.00\nOak,reader,4.00';
const worksheet = show({ field: 'WHO', sort: 'C1' }, { field: 'NET', functions: ['SUM'] });
const PLAIN = notebookText(CSV, { worksheet });
const BURST = notebookText(CSV, { worksheet, burst: { to: 'LOGIN', fileName: 'for-{WHO}' } });
const YAML = { 'Content-Type': 'application/yaml' };
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const codeOf = async (response) => (await (await response).json()).diagnostics[0].code;

async function user(name, options) {
  await team.addUser(name, options);
  return team.as(name);
}

test('the command and the server make the same zip, and the command a folder too', async () => {
  const cwd = team.folder({ 'n.fanfold.yaml': BURST });
  const run = (...args) => fanfold(['run', 'n.fanfold.yaml', '--now', NOW, ...args], { cwd });
  const [, , refused] = await Promise.all([run('-o', 'all.zip'), run('-o', 'out/new/'), run('--burst', '-o', 'a.pdf')]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('ends in .zip') });
  const zip = readFileSync(join(cwd, 'all.zip'));
  const names = readdirSync(join(cwd, 'out/new'));
  expect(names).toEqual(['for-Ash.pdf', 'for-Elm.pdf', 'for-Oak.pdf']);
  expect(names.map((name) => new Uint8Array(readFileSync(join(cwd, 'out/new', name))))).toEqual(
    Object.values(unzipSync(zip)),
  );

  const owner = await user('owner');
  const response = await owner.post(`render?burst=true&format=pdf&now=${NOW}`, BURST, YAML);
  expect(response.headers.get('Content-Type')).toBe('application/zip');
  expect(response.headers.get('Content-Disposition')).toBe('attachment; filename="REPORT.zip"');
  expect((await bytesOf(response)).equals(zip)).toBe(true);
  expect(await ok(owner.post('render', BURST, YAML))).toMatch(/Grand total +10\.50/);
  expect(await codeOf(owner.post('render?burst', PLAIN, YAML))).toBe('no-burst');
  expect(await codeOf(owner.post('render?burst&format=screen', BURST, YAML))).toBe('bad-query');
  expect(await codeOf(owner.post('render?burst&change.1.NET=9', BURST, YAML))).toBe('bad-change');
});

test("a profile's limit on pages holds for all the documents together", async () => {
  const limited = await user('limited', { profile: { online: { pages: 2 } } });
  await ok(limited.post('render', BURST, YAML));
  expect(await codeOf(limited.post('render?burst', BURST, YAML))).toBe('profile-limit');
});

test('a job bursts without being asked, and each recipient gets their own documents', async () => {
  const [sender, clerk, reader] = [await user('sender'), await user('clerk'), await user('reader')];
  const { id } = await ok(sender.post('jobs?destination=INBOX', BURST, YAML));
  await expect
    .poll(() => ok(sender.get(`jobs/${id}`)), { timeout: 30_000 })
    .toMatchObject({ status: 'done', records: 4 });
  const files = unzipSync(await bytesOf(sender.get(`jobs/${id}/output`)));
  const inboxOf = async (client) => {
    const { documents } = await ok(client.get('inbox'));
    for (const { id: own, fileName } of documents)
      expect((await bytesOf(client.get(`inbox/${own}/content`))).equals(files[fileName])).toBe(true);
    return documents.map(({ fileName }) => fileName).sort();
  };
  expect(await inboxOf(clerk)).toEqual(['for-Ash.txt']);
  expect(await inboxOf(reader)).toEqual(['for-Elm.txt', 'for-Oak.txt']);
}, 60_000);

test("only a guarded notebook's owner can have a job's texts show its fields or its selection", () => {
  const ordered = (subject, guarded) =>
    withDestination(notebookOf(PLAIN, 'n'), undefined, { name: 'INBOX', subject }, guarded).document.transactions[0];
  expect(ordered('{LOGIN}', false).destination.subject).toBe('{LOGIN}');
  expect(ordered('{*DATX}', true).destination.subject).toBe('{*DATX}');
  for (const subject of ['{LOGIN}', '{MAX(LOGIN)}', '{*selection}'])
    expect(() => ordered(subject, true)).toThrow('Only the owner');
});
