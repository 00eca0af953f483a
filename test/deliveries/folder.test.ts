import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { deliveryId } from '../../server/deliveries/parcel.ts';
import { useStore } from '../support/team.ts';
import { define, deliverOnce, jobWith } from './sending.ts';

const place = useStore();
const filesIn = (path) =>
  Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), 'utf8')]));
const NEW = 'Document 1\n';

test.each([
  ['number', { 'part-1.txt': 'old', 'part-1 (2).txt': NEW }, undefined],
  ['replace', { 'part-1.txt': NEW }, undefined],
  ['fail', { 'part-1.txt': 'old' }, false],
])('the rule %s for a taken name holds, and never writes through a link', async (existing, files, isPassing) => {
  const [path, outside] = [place.folder(), place.folder({ kept: 'old' })];
  symlinkSync(join(outside, 'kept'), join(path, 'part-1.txt'));
  expect((await deliverOnce(place, { kind: 'folder', path, existing }))?.isPassing).toBe(isPassing);
  expect([filesIn(path), filesIn(outside)]).toEqual([files, { kept: 'old' }]);
});

test.each([
  '../out.txt',
  'a/b.txt',
  'a\\b.txt',
  '..',
  '.hidden.txt',
  'a\nb.txt',
  'exit.js',
  'store.sqlite',
  `${'ä'.repeat(120)}.txt`,
])('the name %j keeps every file from being written', async (fileName) => {
  const parent = place.folder({ 'out/.keep': '' });
  const thrown = await deliverOnce(place, { kind: 'folder', path: join(parent, 'out') }, [{}, { fileName }]);
  expect(thrown.diagnostics).toMatchObject([{ code: 'undeliverable' }]);
  expect(readdirSync(parent, { recursive: true })).toEqual(['out', join('out', '.keep')]);
});

test('a document that breaks off leaves no file', async () => {
  const path = place.folder();
  await define(place, { kind: 'folder', path });
  async function* read() {
    yield Buffer.from('Half');
    expect(readdirSync(path)).toEqual([expect.stringMatching(/^\..*\.part$/)]);
    throw new Error('The store has gone.');
  }
  expect((await (await jobWith(place, [{}])).deliver({ read })).message).toBe('The store has gone.');
  expect(filesIn(path)).toEqual({});
});

test.each(['number', 'fail'])('after a crash, %s finds its own file and clears its draft away', async (existing) => {
  const path = place.folder();
  await define(place, { kind: 'folder', path, existing });
  const job = await jobWith(place, [{ deflated: true }]);
  await job.deliver();
  await job.forget();
  writeFileSync(join(path, `.${deliveryId(job.id, 1, '')}.1.part`), 'Half');
  expect([await job.deliver(), filesIn(path)]).toEqual([undefined, { 'part-1.txt': NEW }]);
});

test('a folder that is away is a passing fault', async () => {
  const path = place.folder();
  await define(place, { kind: 'folder', path });
  const job = await jobWith(place, [{}]);
  renameSync(path, `${path}-away`);
  expect(await job.deliver()).toMatchObject({ isPassing: true, message: expect.not.stringContaining(path) });
  renameSync(`${path}-away`, path);
  expect([await job.deliver(), filesIn(path)]).toEqual([undefined, { 'part-1.txt': NEW }]);
});

test("the store's folder is refused, also if a link comes to lead there", async () => {
  const [home, path] = [dirname(place.store.engine.place), join(place.folder(), 'link')];
  await expect(define(place, { kind: 'folder', path: home })).rejects.toThrow("the store's own files");
  symlinkSync(place.folder(), path);
  await define(place, { kind: 'folder', path });
  rmSync(path);
  symlinkSync(home, path);
  expect((await (await jobWith(place, [{}])).deliver()).message).toContain("the store's own files");
  expect(readdirSync(home).filter((name) => !name.startsWith('store.sqlite'))).toEqual([]);
});
