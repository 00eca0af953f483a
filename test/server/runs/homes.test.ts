import { expect, test } from 'vitest';
import { homeBalancer, homeOptions } from '../../../server/workers/homes.ts';

test('a notebook goes back to its last thread if that is free, and waits for none', () => {
  const balance = homeBalancer();
  const threadOf = (text, busy) =>
    balance(
      homeOptions({ body: Buffer.from(text) }),
      [1, 2, 3].map((id) => ({ id, currentUsage: Number(busy.includes(id)) })),
    )?.id;
  expect([threadOf('a', [1]), threadOf('a', []), threadOf('b', [])]).toEqual([2, 2, 1]);
  expect([threadOf('a', [1, 2]), threadOf('a', []), threadOf('a', [1, 2, 3])]).toEqual([3, 3, undefined]);
});
