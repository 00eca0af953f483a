import { afterEach, expect, test } from 'vitest';
import { openQueue } from '../../server/jobs/open-queue.ts';
import { openStore } from '../../server/store/open-store.ts';
import { useStore } from '../support/team.ts';
import { eventually } from './scene.ts';

const place = useStore('postgresql');
const rows = async (query) => (await place.postgresql.query(query)).rows;
const messages = () => rows("select data->>'id' as id, state from fanfold_queue.job order by created_on");
const opened = [];

/** As another process would have it. */
async function another(database = place.postgresql.url) {
  const store = await openStore({ database });
  const queue = openQueue(store);
  const add = (id, notBefore) => store.write(() => queue.add(id, notBefore));
  const work = async (count, run = () => undefined) => {
    const handed = [];
    await queue.work(count, async (id) => (handed.push(id), run(id)));
    return handed;
  };
  opened.push({ store, queue });
  return { store, queue, add, work };
}

afterEach(async () => {
  for (const { store, queue } of opened.splice(0)) await queue.stop().then(() => store.close());
});

test('four that start together make one queue, which takes in the jobs that were waiting', async () => {
  await rows(
    "insert into jobs (id, owner, status, terms, submitted_at) values ('early', 'local', 'queued', '{}', '2026')",
  );
  const all = await Promise.all([0, 1, 2, 3].map(() => another()));
  await Promise.all(all.map(({ queue }, n) => queue.add(`job-${n}`)));
  const handed = await all[0].work(2);
  await eventually(messages).toEqual([]);
  expect([...new Set(handed)].sort()).toEqual(['early', 'job-0', 'job-1', 'job-2', 'job-3']);
});

test('a message stands or falls with the write, and a backlog is handed out in order', async () => {
  const { store, queue, add, work } = await another();
  const failing = store.write(() => queue.add('undone').then(() => Promise.reject(new Error('no'))));
  await expect(failing).rejects.toThrow('no');
  const ids = Array.from({ length: 30 }, (_, n) => String(n));
  for (const id of ids) await add(id);
  const handed = await work(1);
  await eventually(messages).toEqual([]);
  expect(handed).toEqual(ids);
});

test('one whose run throws comes again, and none comes early', async () => {
  const { add, work } = await another();
  const [due, times] = [Date.now() + 1500, []];
  await add('later', new Date(due));
  await work(1, () => {
    if (times.push(Date.now()) === 1) throw new Error('The store is busy.');
  });
  await eventually(messages).toEqual([]);
  expect(times).toHaveLength(2);
  // The delay counts from the start of the write.
  expect(times[0]).toBeGreaterThan(due - 500);
});

test('one that a process fetched just before it died comes again', async () => {
  const { add, work } = await another();
  await add('dropped');
  await rows("update fanfold_queue.job set state = 'active', started_on = now() - interval '11 seconds'");
  const handed = await work(1);
  await eventually(messages).toEqual([]);
  expect(handed).toEqual(['dropped']);
});

test('a store in another schema has a queue of its own', async () => {
  await rows('create schema second');
  const [first, second] = [await another(), await another(`${place.postgresql.url}?options=-c%20search_path=second`)];
  await first.add('first');
  await second.add('second');
  const handed = await second.work(2);
  await eventually(() => handed).toEqual(['second']);
  expect(await messages()).toEqual([{ id: 'first', state: 'created' }]);
});

test('a role that may not make the schema is told so, and works once it may', async () => {
  await rows("create role modest login password 'modest'; create schema modest authorization modest");
  const { add } = await another(place.postgresql.url.replace(/\/\/.*@/, '//modest:modest@'));
  await expect(add('one')).rejects.toThrow('Grant it CREATE on the database');
  await rows('grant create on database postgres to modest');
  await expect(add('one')).resolves.toBeUndefined();
});
