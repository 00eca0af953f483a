import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fanfold } from '../../support/command.ts';
import { useStore } from '../../support/team.ts';
import { MORE, notebookOn, PRICES } from './prices.ts';

const place = useStore();

function written(name, text) {
  const path = join(place.folder(), name);
  writeFileSync(path, text);
  return path;
}

async function said(args, flags = place.flags) {
  const { status, stdout, stderr } = await fanfold([...args, ...flags]);
  return status ? `${status} ${stderr}` : stdout.replaceAll('\r', '');
}
const files = (...args) => said(['files', ...args]);

test('a file is created, changed, moved, deleted and retrieved', async () => {
  const [prices, more] = [written('prices.csv', PRICES), written('more.csv', MORE)];
  expect(await files('create', 'PRICES', '--from', prices, '--unique', 'CODE')).toBe(
    'Created PRICES with 3 records.\n',
  );
  expect(await files('append', 'PRICES', prices)).toMatch(/^1 .*repeated-key: Record 1, CODE/);
  expect(await files('append', 'PRICES', more, '--log')).toBe('Added 1 record to PRICES.\n');
  expect(await files('log', 'PRICES')).toContain('Davit');
  expect(await files('info', 'PRICES')).toMatch(
    /^PRICES: 4 records, 3 fields[^]*undone: append of 1 record[^]*CODE .* unique/,
  );
  expect(await files('undo', 'PRICES')).toBe('PRICES: 3 records; in use.\n');
  const [packed, other] = [join(place.folder(), 'prices.fanfold-file'), ['--home', place.folder()]];
  await files('export', 'PRICES', packed);
  expect(await said(['files', 'import', 'MOVED', packed], other)).toBe('Created MOVED with 3 records.\n');
  expect(await said(['files', 'show', 'MOVED', '--format', 'csv'], other)).toBe(PRICES);
  expect(await files('delete', 'PRICES')).toMatch(/deleted, retrievable until/);
  expect(await files('retrieve', 'PRICES')).toBe('PRICES: 3 records; in use.\n');
  expect(await files('describe', 'PRICES', '--expires', '2099-01-31')).toContain('expires after 2099-01-31');
  expect(await files('create', 'X')).toMatch(/^2 .*--field, --like/);
}, 60_000);

test('--user has only their own files and those granted, and an administrator lists all', async () => {
  for (const name of ['owner', 'reader']) await place.addUser(name);
  await files('create', 'VISITS', '--field', 'DAY=D', '--field', 'PLACE=A30', '--user', 'owner');
  expect(await files('info', 'owner/VISITS', '--user', 'reader')).toMatch(/^1 .*There is no user file owner\/VISITS/);
  expect(await files('grant', 'VISITS', 'a', '--to', 'reader', '--user', 'owner')).toBe(
    'Granted RA on VISITS to reader.\n',
  );
  expect(await files('list', '--user', 'reader')).toMatch(/^Name.*\nowner\/VISITS +in use +0 .* RA .*\n$/);
  expect(await files('clear', 'owner/VISITS', '--user', 'reader')).toMatch(/^1 .*Only its owner/);
  expect(await said(['admin', 'user-files', 'list', '--owner', 'owner'])).toContain('owner/VISITS');
  expect(await said(['admin', 'user-files', 'purge', '--dry-run'])).toContain('A purge would remove 0 files');
}, 60_000);

test('a run makes a store only to write its destination', async () => {
  const home = join(place.folder(), 'home');
  const run = (command, file, transaction) =>
    said([command, written('n.yaml', notebookOn(file, transaction))], ['--home', home]);
  const keep = [{ csv: PRICES }, { destination: { userFile: 'KEPT' } }];
  expect(await run('count', ...keep)).toBe('3\n');
  expect(await run('check', ...keep)).not.toMatch(/^1 /);
  expect(await run('run', { userFile: 'KEPT' })).toMatch(/^1 .*no-store/);
  expect(await run('run', { csv: PRICES })).toContain('Anchor');
  expect(existsSync(home)).toBe(false);
  expect(await run('run', ...keep)).toBe('Added 3 records to KEPT.\n');
  expect(await run('count', { userFile: 'KEPT' })).toBe('3\n');
}, 60_000);
