import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { readSetting, writeSetting } from '../../server/store/settings.ts';
import { useStore } from '../support/team.ts';

const FULL = 2;
const place = useStore('sqlite');

test('an append is all or nothing, and leaves every other write to wait for the disk', async () => {
  const { store } = place;
  const append = (n) =>
    store.append(async () => {
      await writeSetting(store, `entry-${n}`, n);
      if (n % 2) throw new Error('undone');
    });
  const level = () => store.write(async () => (await sql`pragma synchronous`.execute(store.db)).rows[0].synchronous);
  const settled = await Promise.allSettled([append(0), level(), append(1), level(), append(2)]);
  expect(settled.map(({ value, reason }) => reason?.message ?? value)).toEqual([
    undefined,
    FULL,
    'undone',
    FULL,
    undefined,
  ]);
  expect(await Promise.all([0, 1, 2].map((n) => readSetting(store, `entry-${n}`)))).toEqual([0, undefined, 2]);
});
