import type { Shelf } from '../../datasets/index.ts';

/** A shelf as one function, which is what a worker can borrow. */
export type ShelfCall = <M extends keyof Shelf>(method: M, ...args: Parameters<Shelf[M]>) => ReturnType<Shelf[M]>;

export function callTo(shelf: Shelf): ShelfCall {
  return (method, ...args) => Reflect.apply(shelf[method], shelf, args) as never;
}

export function shelfBehind(call: ShelfCall): Shelf {
  return {
    terms: () => call('terms'),
    list: () => call('list'),
    find: (name) => call('find', name),
    blocks: (name, ids) => call('blocks', name, ids),
    commit: (commit) => call('commit', commit),
    receipt: (key) => call('receipt', key),
    log: (name) => call('log', name),
  };
}
