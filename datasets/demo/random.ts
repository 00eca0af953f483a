/** A Lehmer generator. It uses only exact integers, so every platform draws the same data. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  /** From `least` to `most`, both included. */
  whole(least: number, most: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return least + (this.state % (most - least + 1));
  }

  chance(percent: number): boolean {
    return this.whole(1, 100) <= percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }
}
