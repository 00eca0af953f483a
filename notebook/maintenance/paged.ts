export const PAGE = 500;
/** How many pages one request asks for at most. */
const LONGEST_RUN = 10;

/** A long list that comes a page at a time, of which each is fetched once. */
export class Paged<T> {
  readonly count: number;
  private readonly fetch: (offset: number, limit: number) => Promise<readonly T[]>;
  private readonly pages = new Map<number, readonly T[]>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(count: number, first: readonly T[], fetch: Paged<T>['fetch']) {
    [this.count, this.fetch] = [count, fetch];
    this.pages.set(0, first);
  }

  /** Undefined until it has been loaded. */
  at(index: number): T | undefined {
    return this.pages.get(Math.floor(index / PAGE))?.[index % PAGE];
  }

  /** Among those that have been loaded; -1 if there is none. */
  indexOf(test: (item: T) => boolean): number {
    for (const [page, items] of this.pages) {
      const at = items.findIndex(test);
      if (at >= 0) return page * PAGE + at;
    }
    return -1;
  }

  load(first: number, count: number): Promise<void> {
    const last = Math.floor((Math.min(this.count, first + count) - 1) / PAGE);
    const loading = this.queue.then(async () => {
      for (let page = Math.floor(first / PAGE); page <= last; page++) {
        if (this.pages.has(page)) continue;
        const run = Math.min(LONGEST_RUN, last - page + 1);
        const items = await this.fetch(page * PAGE, run * PAGE);
        for (let i = 0; i < run; i++) this.pages.set(page + i, items.slice(i * PAGE, (i + 1) * PAGE));
      }
    });
    this.queue = loading.catch(() => undefined);
    return loading;
  }
}
