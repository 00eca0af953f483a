export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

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

/**
 * Each contender's median costs. They take turns, and `warming` uncounted turns come first. Every turn has another
 * input, so its figures must agree with the peer's and differ from the last turn's.
 */
export async function compare(contenders, { warming = 1, rounds = ROUNDS } = {}) {
  const costs = contenders.map(() => []);
  let last = [];
  for (let turn = 0; turn < warming + rounds; turn++) {
    for (const side of turn % 2 ? [1, 0] : [0, 1]) costs[side].push(await contenders[side].run(turn));
    const [ours, theirs] = contenders.map((contender) => contender.figures());
    checkAgreement(ours, theirs);
    if (ours.length === last.length && ours.every((figure, i) => figure === last[i]))
      throw new Error('Two turns gave the same figures, so a cached result could have answered.');
    last = ours;
  }
  const middle = (runs, cost) => median(runs.slice(warming).map((run) => run[cost]));
  return costs.map((runs) => ({ wall: middle(runs, 'wall'), cpu: middle(runs, 'cpu') }));
}
