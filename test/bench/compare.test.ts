import { expect, test } from 'vitest';
import { compare } from './compare.js';

const contender = (figures, costs = [1]) => ({
  run: () => ({ wall: costs.shift(), cpu: 0 }),
  figures: () => figures,
});

test('the cost is the median, without the first run', async () => {
  const [ours, theirs] = await compare([contender([1], [99, 5, 1, 3, 4, 2]), contender([1], [0, 7, 7, 8, 9, 9])]);
  expect([ours.wall, theirs.wall]).toEqual([3, 8]);
});

test.each([
  [[1, 2], [1, 3], 'Figure 2'],
  [[1], [1, 3], 'Figure 2'],
  [[1, 2], [1], 'There are 2'],
  [[], [], 'no figures'],
])('%j against %j fails the case', async (ours, theirs, message) => {
  await expect(compare([contender(ours), contender(theirs)])).rejects.toThrow(message);
});
