import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { useStore } from '../../support/team.ts';
import { orders, ORDERS } from './shelf.ts';

const place = useStore();
const cwd = place.folder({
  'a.fanfold.yaml': orders(),
  'b.fanfold.yaml': orders({ title: 'Later' }),
  'orders.csv': ORDERS,
});
const admin = (line) => place.admin(line.split(' '), { cwd });

async function said(line) {
  const { status, stdout, stderr } = await admin(line);
  expect(status, stderr).toBe(0);
  return line.endsWith('--format json') ? JSON.parse(stdout) : stdout;
}

it('adds a library with all its members, or not at all', async () => {
  await place.addUser('ann');
  expect(await admin('libraries add sales --users ann,nobody')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no user nobody'),
  });
  await said('libraries add sales --users ann --description Reports');
  await said('libraries change sales --groups everyone --remove-users ann');
  expect(await said('libraries members sales --format json')).toEqual([{ type: 'group', name: 'everyone' }]);
  expect(await said('libraries list')).toMatch(/^sales +common +0 +Reports$/m);
});

it('publishes a file with its data, and gives back a bundle that runs', async () => {
  expect(await said('notebooks publish a.fanfold.yaml sales/orders')).toBe(
    'Saved version 1 of sales/orders, with 1 file.\n',
  );
  expect(await admin('notebooks publish b.fanfold.yaml sales/orders')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--replace'),
  });
  await said('notebooks publish b.fanfold.yaml sales/orders --replace --comment April');
  expect(await said('notebooks diff sales/orders')).toContain('-title: Orders\n+title: Later\n');
  await said('notebooks restore sales/orders 1');
  expect(await said('notebooks versions sales/orders')).toMatch(/^2 .* local +orders.csv +April$/m);
  expect(await said('notebooks get sales/orders')).toBe(orders());
  await said('notebooks get sales/orders -o out.zip');
  expect((await fanfold(['run', 'out.zip', '--format', 'csv'], { cwd })).stdout).toMatch(/North,10.50\r?\nNorth,10.00/);
  expect(await said('notebooks publish out.zip ~ann/bundled')).toContain('with 1 file');
});

it('moves, deletes and brings back a notebook', async () => {
  const [sample] = await said('notebooks list samples --format json');
  await said(`notebooks copy samples/${sample.name} ~/ships`);
  expect(await said('notebooks change ~/ships --to sales/boats --owner ann --execute-only')).toBe(
    'sales/boats belongs to ann, and is execute-only.\n',
  );
  await said('notebooks delete sales/boats');
  const [{ id }] = await said('notebooks trash sales --format json');
  await said(`notebooks undelete sales ${id}`);
  expect(await said('notebooks show sales/boats')).toMatch(/^State: +execute-only$/m);
  expect((await admin('notebooks show boats')).status).toBe(2);
});

it('ends a status report with status 1 once a notebook would stop', async () => {
  await said('notebooks publish a.fanfold.yaml ~/live --without-data --data .');
  expect(await said('drift ~ --data .')).toMatch(/^~local\/live +1 +local +ok$/m);
  writeFileSync(join(cwd, 'orders.csv'), ORDERS.replace('NET', 'GROSS'));
  expect(await admin('drift ~ --data .')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/live .* stops/),
    stderr: expect.stringContaining('ORDERS no longer has the field NET'),
  });
});

it('keeps an application', async () => {
  const set =
    'applications set sales/crm https://crm.example/{id} --parameter id --parameter view=a=b --fixed by=*USER';
  await said(set);
  expect((await admin(set)).status).toBe(1);
  await said(`${set} --replace`);
  const [{ parameters }] = await said('applications list sales --format json');
  expect(parameters).toEqual([
    { name: 'id' },
    { name: 'view', default: 'a=b' },
    { name: 'by', default: '*USER', fixed: true },
  ]);
});

it('copies a library, and leaves alone what the other one has', async () => {
  writeFileSync(join(cwd, 'orders.csv'), ORDERS);
  for (const name of ['old', 'new']) await said(`libraries add ${name}`);
  await said('notebooks publish a.fanfold.yaml old/sealed --execute-only');
  await said('notebooks publish a.fanfold.yaml old/sketch --draft');
  await said('notebooks publish a.fanfold.yaml old/taken');
  await said('notebooks publish b.fanfold.yaml new/TAKEN');
  expect(await said('libraries copy old new --format json')).toEqual([
    { name: 'sealed', outcome: 'copied' },
    { name: 'sketch', outcome: 'draft' },
    { name: 'taken', outcome: 'skipped' },
  ]);
  expect(await said('notebooks list new --format json')).toMatchObject([
    { name: 'sealed', version: 1, executeOnly: true },
    { name: 'sketch', version: null },
    { name: 'TAKEN', title: 'Later' },
  ]);
  expect((await admin('libraries copy old OLD')).stderr).toContain('same-library');
  expect((await admin('libraries copy old samples')).stderr).toContain('read-only');
});
