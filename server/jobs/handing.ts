import { log } from '../operation/log.ts';

interface Supply<T> {
  /** Gives at most so many that are due. */
  readonly take: (most: number) => Promise<readonly T[]>;
  readonly run: (item: T) => Promise<void>;
}

/** Keeps `count` places busy. It looks for more when one is freed, when it is stirred, and every `pollMs`. */
export class Handing<T> {
  private running = 0;
  private hasNews = false;
  private isStopped = false;
  private wake?: () => void;
  private readonly working: Promise<void>;

  constructor(count: number, pollMs: number, supply: Supply<T>) {
    this.working = this.handOut(count, pollMs, supply);
  }

  stir(): void {
    this.hasNews = true;
    this.wake?.();
  }

  /** It does not wait for those that run. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.stir();
    await this.working;
  }

  private async pause(ms: number): Promise<void> {
    if (this.hasNews) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, ms);
    });
    clearTimeout(timer);
  }

  private async handOut(count: number, pollMs: number, { take, run }: Supply<T>): Promise<void> {
    const failed = (err: unknown): void => log.debug({ err }, 'job not handed out');
    while (!this.isStopped) {
      this.hasNews = false;
      const free = count - this.running;
      for (const item of (free ? await take(free).catch(failed) : undefined) ?? []) {
        this.running++;
        // After a failure it waits for the next poll, so as not to spin on a store that cannot write.
        void run(item)
          .finally(() => this.running--)
          .then(() => this.stir(), failed);
      }
      await this.pause(pollMs);
    }
  }
}
