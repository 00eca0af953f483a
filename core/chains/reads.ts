// Which transaction reads which. It needs names alone, so it also serves a notebook that is half written.
import { nameKey } from '../language/names.ts';

interface Reading {
  readonly file: string;
}

export interface Outline {
  readonly files: Readonly<Record<string, unknown>>;
  readonly transactions: readonly (Reading & {
    readonly name: string;
    readonly link?: Reading;
    readonly lookups?: readonly Reading[];
  })[];
}

const places = new WeakMap<Outline, Map<string, number>>();

/** The transaction that a `file` means. A name under `files` wins, since a report is often named after its file. */
export function transactionRead(outline: Outline, name: string): number | undefined {
  let known = places.get(outline);
  if (!known) {
    known = new Map(outline.transactions.map((each, i) => [nameKey(each.name), i] as const).reverse());
    for (const file of Object.keys(outline.files)) known.delete(nameKey(file));
    places.set(outline, known);
  }
  return known.get(nameKey(name));
}

/** What a transaction names as its files: the primary one, then the link's and the lookups'. */
export function filesNamed({ transactions }: Outline, index: number): string[] {
  const { file, link, lookups = [] } = transactions[index];
  return [file, ...(link ? [link.file] : []), ...lookups.map((lookup) => lookup.file)];
}

export function directReads(outline: Outline, index: number): number[] {
  return [...new Set(filesNamed(outline, index).flatMap((name) => transactionRead(outline, name) ?? []))];
}

/** Every other transaction that one reads, directly or not, in the order they run. */
export function chainOf(outline: Outline, index: number): number[] {
  const [order, seen] = [[] as number[], new Set([index])];
  const stack = [{ at: index, rest: directReads(outline, index) }];
  while (stack.length) {
    const { at, rest } = stack[stack.length - 1];
    const next = rest.shift();
    if (next === undefined) {
      order.push(at);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ at: next, rest: directReads(outline, next) });
    }
  }
  return order.slice(0, -1);
}

/** The shortest way from a transaction back to itself: what it reads, what that reads, and so on up to itself. */
export function cycleOf(outline: Outline, index: number): number[] | undefined {
  const readerOf = new Map<number, number>();
  const queue = [index];
  for (const at of queue) {
    for (const next of directReads(outline, at)) {
      if (next === index) {
        const cycle = [index];
        for (let step = at; step !== index; step = readerOf.get(step) ?? index) cycle.unshift(step);
        return cycle;
      }
      if (readerOf.has(next)) continue;
      readerOf.set(next, at);
      queue.push(next);
    }
  }
  return undefined;
}
