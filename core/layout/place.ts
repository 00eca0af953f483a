// Planning places items by the least that they need, and printing by what their values need.

/** What an item asks of its line. Columns count from 0. */
export interface Claim {
  readonly line: number;
  readonly lines: number;
  readonly column?: number;
  /** The blanks after the item before it, if it has no column. */
  readonly gap: number;
  /** The width that it would like, what it keeps at the edge of the page, and what it keeps beside another item. */
  readonly widths: readonly [natural: number, firm: number, least: number];
  /** Without a column, it goes to the middle or the end of its line. */
  readonly floats?: 'center' | 'right';
  /** It takes the room up to the next item. */
  readonly fills?: boolean;
}

export interface Extent {
  x: number;
  width: number;
}

export interface Placing {
  readonly extents: readonly Extent[];
  /** Each later item with an earlier one that it overlaps, by their positions among the claims. */
  readonly overlaps: readonly (readonly [later: number, earlier: number])[];
}

/** Narrows the widest items first, down to one of their `widths`, until a run of items ends by `end`. */
function narrow(run: readonly number[], claims: readonly Claim[], extents: Extent[], end: number, floor: 1 | 2): void {
  const capped = (at: number, cap: number): number =>
    Math.min(extents[at].width, Math.max(cap, claims[at].widths[floor]));
  const start = extents[run[0]].x - claims[run[0]].gap;
  const endAt = (cap: number): number => run.reduce((x, at) => x + claims[at].gap + capped(at, cap), start);
  let [low, high] = [0, run.reduce((most, at) => Math.max(most, extents[at].width), 0)];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (endAt(middle) <= end) low = middle;
    else high = middle - 1;
  }
  let x = start;
  for (const at of run) {
    extents[at] = { x: x + claims[at].gap, width: capped(at, low) };
    x = extents[at].x + extents[at].width;
  }
}

/** Moves and widens the items of a run that float or fill, from its last. */
function spread(run: readonly number[], claims: readonly Claim[], extents: Extent[], end: number, edge: number): void {
  let room = end;
  for (const at of run.toReversed()) {
    const [extent, { floats, fills, gap }] = [extents[at], claims[at]];
    const wanted = floats === 'center' ? (edge - extent.width) >> 1 : floats ? edge : 0;
    extent.x = Math.max(extent.x, Math.min(wanted, room - extent.width));
    if (fills) extent.width = Math.max(extent.width, room - extent.x);
    room = extent.x - gap;
  }
}

/** Gives each item its columns on a page `edge` wide. With `spreads`, items float and fill. */
export function placeItems(claims: readonly Claim[], edge: number, spreads = true): Placing {
  const extents = claims.map(({ column = 0, widths: [width] }): Extent => ({ x: column, width }));
  const overlaps: [number, number][] = [];
  const lines = new Map<number, number[]>();
  claims.forEach(({ line }, at) => lines.get(line)?.push(at) ?? lines.set(line, [at]));
  const byColumn = (a: number, b: number): number => extents[a].x - extents[b].x;
  const endOf = (at: number): number => extents[at].x + extents[at].width;
  let above: number[] = [];
  for (const [line, own] of [...lines].sort(([a], [b]) => a - b)) {
    above = above.filter((at) => claims[at].line + claims[at].lines > line).sort(byColumn);
    // An item with a column starts a run, and those without one follow it.
    const runs: number[][] = [];
    for (const at of own) {
      if (claims[at].column === undefined && runs.length) runs[runs.length - 1].push(at);
      else runs.push([at]);
    }
    if (claims[own[0]].column === undefined)
      for (const logo of above) if (extents[logo].x <= extents[own[0]].x) extents[own[0]].x = endOf(logo) + 1;
    const starts = [...runs.map(([first]) => first), ...above].map((at) => extents[at].x).sort((a, b) => a - b);
    for (const run of runs) {
      const next = starts.find((x) => x > extents[run[0]].x);
      narrow(run, claims, extents, next === undefined ? edge : next - 1, 1);
      if (next !== undefined) narrow(run, claims, extents, next, 2);
      if (spreads) spread(run, claims, extents, next === undefined ? edge : next - 1, edge);
    }
    let furthest: number | undefined;
    for (const at of [...own, ...above].sort(byColumn)) {
      if (furthest !== undefined && endOf(furthest) > extents[at].x)
        overlaps.push([Math.max(at, furthest), Math.min(at, furthest)]);
      if (furthest === undefined || endOf(at) > endOf(furthest)) furthest = at;
    }
    above.push(...own.filter((at) => claims[at].lines > 1));
  }
  return { extents, overlaps };
}
