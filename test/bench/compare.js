export const ROUNDS = 5;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function checkAgreement(ours, theirs) {
  if (!theirs.length) throw new Error('The peer gave no figures.');
  const at = theirs.findIndex((figure, i) => figure !== ours[i]);
  if (at >= 0) throw new Error(`Figure ${at + 1} is ${ours[at]}, but the peer has ${theirs[at]}.`);
  if (ours.length !== theirs.length)
    throw new Error(`There are ${ours.length} figures, but the peer has ${theirs.length}.`);
}

/** Each contender's median costs. A first, uncounted run warms the caches and gives the figures to compare. */
export async function compare(contenders) {
  for (const contender of contenders) await contender.run();
  checkAgreement(...contenders.map((contender) => contender.figures()));
  const costs = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of round % 2 ? [1, 0] : [0, 1]) costs[side].push(await contenders[side].run());
  }
  return costs.map((runs) => ({ wall: median(runs.map(({ wall }) => wall)), cpu: median(runs.map(({ cpu }) => cpu)) }));
}
