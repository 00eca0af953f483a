import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import { error } from '../../core/index.ts';
import { log } from '../operation/log.ts';
import { homeBalancer } from './homes.ts';
import { ClientLeft, HEAP_MIB, Job, OverLimit } from './job.ts';
import {
  type About,
  type ErrandTask,
  type JobOutput,
  type Lent,
  type Refusal,
  type Task,
  type ThreadSettings,
} from './messages.ts';
import { Turns } from './turns.ts';

const HEAD_START_MS = 100;

export interface PoolLimits {
  readonly workers: number;
  readonly queue: number;
  readonly maxSeconds: number;
  /** In MiB, for each thread. */
  readonly cache?: number;
}

export type Outcome =
  | { readonly kind: 'busy' }
  | Refusal
  | (About & {
      readonly kind: 'report';
      readonly body: Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array>;
      /** Of a job, once the body has been read to its end. */
      readonly output: () => JobOutput | undefined;
    });

/** Makes reports in worker threads, so that the server keeps answering whatever one of them does. */
export class RenderPool {
  private readonly threads: Piscina;
  private readonly limits: PoolLimits;
  /** Piscina's own queue reorders tasks that can be stopped, and starts no thread for them when one is ended. */
  private readonly turns: Turns;
  private readonly jobs = new Set<Job>();
  /** For each report that has just begun, the time until it has ended or turned out to be long. */
  private readonly headStarts = new Set<Promise<unknown>>();

  constructor(limits: PoolLimits) {
    this.limits = limits;
    this.turns = new Turns(limits.workers);
    this.threads = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 1,
      maxThreads: limits.workers,
      idleTimeout: 300_000,
      workerData: { cacheBytes: (limits.cache ?? 0) * 2 ** 20 } satisfies ThreadSettings,
      loadBalancer: homeBalancer(),
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
    });
    // A thread failed with no task, as when it cannot load. A job that waits for it would wait for ever.
    this.threads.on('error', (thrown) => {
      log.error({ err: thrown }, 'worker failed');
      for (const job of this.jobs) if (!job.hasStarted) job.stop(thrown);
    });
  }

  get load(): { running: number; waiting: number } {
    return { running: this.jobs.size, waiting: Math.max(0, this.turns.waitingWithOneMore - 1) };
  }

  get isFull(): boolean {
    return this.turns.waitingWithOneMore > this.limits.queue;
  }

  /** A long report makes its next piece after the short ones that are under way, but waits for no later ones. */
  private giveWay(): Promise<unknown> {
    return Promise.all(this.headStarts);
  }

  /** Settles once the report is sure to start, or cannot. `left` says that the client has gone. */
  async render(task: Task | ErrandTask, left: AbortSignal, lent: Lent): Promise<Outcome> {
    if (this.isFull) return { kind: 'busy' };
    if (!(await this.turns.take(left))) throw new ClientLeft();
    const job = new Job(this.threads, task, this.limits.maxSeconds, lent);
    this.jobs.add(job);
    const headStart = Promise.race([job.finished, sleep(HEAD_START_MS, undefined, { ref: false })]);
    this.headStarts.add(headStart);
    void headStart.then(() => this.headStarts.delete(headStart));
    void job.finished.then(() => {
      this.jobs.delete(job);
      this.turns.pass();
    });
    if (left.aborted) job.stop(new ClientLeft());
    left.addEventListener('abort', () => job.stop(new ClientLeft()));
    try {
      const first = await job.next();
      this.headStarts.delete(headStart);
      if (first.kind === 'refused') return first;
      const { transaction, warnings, written, diagnostics, last, bytes } = first;
      return {
        kind: 'report',
        transaction,
        warnings,
        written,
        diagnostics,
        body: last ? bytes : job.stream(first, () => this.giveWay()),
        output: () => job.output,
      };
    } catch (thrown) {
      if (thrown instanceof OverLimit)
        return { kind: 'refused', fault: 'notebook', diagnostics: [error('limit', thrown.message)] };
      throw thrown;
    }
  }

  /** For when every connection has been closed, though not every job may have heard yet. */
  close(): Promise<void> {
    this.turns.dismissLine();
    for (const job of this.jobs) job.stop(new ClientLeft());
    return this.threads.destroy();
  }
}
