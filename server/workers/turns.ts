/** Lets a fixed number of callers go ahead at once, and the rest in the order they came. */
export class Turns {
  private readonly line = new Set<(hasTurn: boolean) => void>();
  private free: number;

  constructor(count: number) {
    this.free = count;
  }

  /** How many would be waiting if one more came. */
  get waitingWithOneMore(): number {
    return this.free ? 0 : this.line.size + 1;
  }

  /** True once it is the caller's turn, which it must then pass on; false if it left the line first. */
  async take(left: AbortSignal): Promise<boolean> {
    if (left.aborted) return false;
    if (this.free) {
      this.free--;
      return true;
    }
    return new Promise((resolve) => {
      this.line.add(resolve);
      left.addEventListener('abort', () => this.line.delete(resolve) && resolve(false));
    });
  }

  pass(): void {
    const [next] = this.line;
    if (this.line.delete(next)) next(true);
    else this.free++;
  }

  dismissLine(): void {
    for (const answer of this.line) answer(false);
    this.line.clear();
  }
}
