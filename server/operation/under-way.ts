/** Work that may still write to the store, so a stop must wait for it. */
export class UnderWay {
  private readonly all = new Set<Promise<unknown>>();

  add<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.all.delete(work);
    this.all.add(work);
    work.then(forget, forget);
    return work;
  }

  async ended(): Promise<void> {
    while (this.all.size) await Promise.allSettled(this.all);
  }
}
