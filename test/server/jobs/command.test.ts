import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { showJob } from '../../../server/jobs/read-jobs.ts';
import { fanfold, launch } from '../../support/command.ts';
import { notebookText, show } from '../../support/run.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { onBothStores, useStore } from '../../support/team.ts';
import { EXITS, gateIn } from './waiting.ts';

const scratch = scratchFolders();
const ORDERS = 'REGION,AMOUNT\nNorth,1\nSouth,2\n';
const worksheet = show({ field: 'REGION', sort: 'C1' }, 'AMOUNT');

function commandsOn(place) {
  const cwd = scratch({
    'data/orders.csv': ORDERS,
    'burst.yaml': notebookText(
      { F: { path: 'data/orders.csv' } },
      { worksheet, burst: { per: 'REGION', fileName: '{REGION}' } },
    ),
    'wrong.yaml': notebookText(ORDERS, { worksheet: show('NONE') }),
  });
  return { cwd, jobs: (...args) => fanfold(['jobs', ...args, ...place.flags], { cwd }) };
}

onBothStores((engine) => {
  const place = useStore(engine);

  test('with no server, a command that waits runs the job itself, on the data as it was submitted', async () => {
    const { cwd, jobs } = commandsOn(place);
    const { status, stdout, stderr } = await jobs('submit', 'burst.yaml', '--format', 'csv', '--wait', '-o', 'out/');
    expect([status, stderr]).toEqual([0, '']);
    expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['North.csv', 'South.csv']);
    const south = await jobs('output', stdout.trim(), '--document', '2');
    expect([south.stdout, readFileSync(join(cwd, 'out/South.csv'), 'utf8')]).toEqual(
      Array(2).fill('REGION,AMOUNT\nSouth,2\n'),
    );
  });
});

const place = useStore();

test('a job is listed, cancelled, retried, waited for and deleted', async () => {
  const { jobs } = commandsOn(place);
  const id = (await jobs('submit', 'data/orders.csv', '--format', 'csv')).stdout.trim();
  expect((await jobs('list')).stdout).toMatch(new RegExp(`^${id} +queued +local`, 'm'));
  await jobs('cancel', id);
  expect(await jobs('wait', id)).toMatchObject({ status: 1, stderr: expect.stringContaining('job-cancelled') });
  await jobs('retry', id);
  expect(await jobs('wait', id, '--here', '-o', '-')).toMatchObject({ status: 0, stdout: ORDERS });
  expect((await jobs('show', id)).stdout).toMatch(/^Status +done$[^]*^Records +2$/m);
  await place.addUser('clerk');
  expect((await jobs('delete', id, '--user', 'clerk')).stderr).toContain('unknown-job');
  await jobs('delete', id);
  expect((await jobs('list', '--format', 'json')).stdout).toBe('[]\n');
});

test('a failure has status 1, and an output cannot replace an input', async () => {
  const { jobs } = commandsOn(place);
  expect(await jobs('submit', 'wrong.yaml', '--here')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^wrong\.yaml:1:\d+: error unknown-field/),
  });
  expect((await jobs('submit', 'burst.yaml', '-o', 'data/orders.csv')).status).toBe(2);
});

test('an interrupted command hands its job back', async () => {
  const gate = gateIn(scratch());
  const cwd = scratch({ 'gate.yaml': gate.text });
  const args = ['jobs', 'submit', 'gate.yaml', '--here', '--exits', scratch(EXITS), ...place.flags];
  const { child, ended } = launch(args, { cwd });
  await gate.reached();
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  const shown = await fanfold(['jobs', 'show', stdout.trim(), '--format', 'json', ...place.flags]);
  expect([status, JSON.parse(shown.stdout).status]).toEqual([1, 'queued']);
});

test('--timeout stops waiting and hands the job back, for a later wait to finish', async () => {
  const gate = gateIn(scratch());
  const cwd = scratch({ 'gate.yaml': gate.text });
  const jobs = (...args) => fanfold(['jobs', ...args, '--here', '--exits', scratch(EXITS), ...place.flags], { cwd });
  const { status, stdout, stderr } = await jobs('submit', 'gate.yaml', '--format', 'csv', '--timeout', '0.5');
  expect([status, stderr]).toEqual([1, expect.stringContaining('has not ended within 0.5 s')]);
  expect((await showJob(place.caller, stdout.trim())).status).toBe('queued');
  gate.open();
  expect(await jobs('wait', stdout.trim(), '--timeout', '50', '-o', '-')).toMatchObject({
    status: 0,
    stdout: gate.csv,
  });
});

test('--apply changes records as apply does, and refuses what only a report takes', async () => {
  const kept = { K: { userFile: 'KEPT' } };
  const cwd = scratch({
    'fill.yaml': notebookText(ORDERS, { destination: { userFile: 'KEPT' } }),
    'add.yaml': notebookText(kept, { maintenance: 'add' }),
    'clear.yaml': notebookText(kept, { maintenance: 'delete' }),
    'new.csv': 'REGION,AMOUNT\nWest,8\n',
  });
  const apply = (...args) => fanfold(['jobs', 'submit', ...args, '--apply', '--here', ...place.flags], { cwd });
  const said = (stderr) => ({ status: 0, stderr });
  expect(await apply('fill.yaml')).toMatchObject(said('Added 2 records to KEPT.\n'));
  expect(await apply('add.yaml', '--records', 'new.csv')).toMatchObject(said('Added 1 record to KEPT.\n'));
  for (const flag of ['--format=csv', '--change=1.AMOUNT=3'])
    expect(await apply('fill.yaml', flag)).toMatchObject({ status: 2, stdout: '' });
  const { preview } = JSON.parse((await apply('clear.yaml', '--dry-run', '-o', '-')).stdout);
  expect((await apply('clear.yaml', '--seen', 'other')).stderr).toContain('stale');
  expect(await apply('clear.yaml', '--seen', preview.digest)).toMatchObject(said('Deleted 3 records from KEPT.\n'));
});
