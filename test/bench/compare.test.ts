import { expect, test } from 'vitest';
import { compare } from './compare.js';

function contender(figuresAt, costs = []) {
  let figures;
  return {
    run: (turn) => ((figures = figuresAt(turn)), { wall: costs[turn], cpu: 0 }),
    figures: () => figures,
  };
}

test('the cost is the median, without the first run', async () => {
  const [ours, theirs] = await compare([
    contender((turn) => [turn], [99, 5, 1, 3, 4, 2]),
    contender((turn) => [turn], [0, 7, 7, 8, 9, 9]),
  ]);
  expect([ours.wall, theirs.wall]).toEqual([3, 8]);
});

test.each([
  [[1, 2], [1, 3], 'Figure 2'],
  [[1], [1, 3], 'Figure 2'],
  [[1, 2], [1], 'There are 2'],
  [[], [], 'no figures'],
  [[1], [1], 'the same figures'],
])('%j against %j fails the case', async (ours, theirs, message) => {
  await expect(compare([contender(() => ours), contender(() => theirs)])).rejects.toThrow(message);
});

test('a wrong figure in a later turn fails the case', async () => {
  await expect(compare([contender((turn) => [Math.min(turn, 4)]), contender((turn) => [turn])])).rejects.toThrow(
    'Figure 1 is 4',
  );
});
