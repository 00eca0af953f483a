import { on } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { counted, error } from '../../core/index.ts';
import { codeOf } from '../files/read-file.ts';
import { type FromWorker, type Piece, type Refusal, type Task } from './messages.ts';

export interface PoolLimits {
  readonly workers: number;
  readonly queue: number;
  readonly maxSeconds: number;
}

export type Outcome =
  | { readonly kind: 'busy' }
  | Refusal
  | {
      readonly kind: 'report';
      readonly transaction: string;
      readonly warnings: number;
      readonly body: Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array>;
    };

/** A client that takes no piece for this long gives its worker up. */
const STALL_MS = 60_000;
const HEAP_MIB = 4096;

class OverLimit extends Error {}

/** One task's life in the pool. However it is stopped, its thread ends at once, wherever it is. */
class Job {
  private readonly stopper = new AbortController();
  private readonly port: MessagePort;
  private readonly messages: AsyncIterator<FromWorker[]>;
  private readonly maxSeconds: number;
  private deadline?: NodeJS.Timeout;
  private stall?: NodeJS.Timeout;
  readonly finished: Promise<void>;

  constructor(threads: Piscina, task: Task, maxSeconds: number) {
    const { port1, port2 } = new MessageChannel();
    const { signal } = this.stopper;
    this.port = port1;
    this.maxSeconds = maxSeconds;
    this.messages = on(port1, 'message', { signal });
    this.finished = threads
      .run({ task, port: port2 }, { signal, transferList: [port2, task.body.buffer] as never })
      .then(
        () => clearTimeout(this.deadline),
        (thrown) =>
          this.stop(
            codeOf(thrown) === 'ERR_WORKER_OUT_OF_MEMORY'
              ? new OverLimit(`The run needed more than the limit of ${HEAP_MIB} MiB of memory.`)
              : thrown,
          ),
      );
  }

  stop(reason: unknown): void {
    this.stopper.abort(reason);
    this.close();
  }

  private close(): void {
    clearTimeout(this.deadline);
    clearTimeout(this.stall);
    this.port.close();
  }

  /** The next piece, or the refusal. Throws why the job was stopped, if it was. */
  async next(): Promise<Piece | Refusal> {
    const { signal } = this.stopper;
    signal.throwIfAborted();
    const next = await this.messages.next().catch(() => signal.throwIfAborted());
    const [message] = next?.value as FromWorker[];
    if (message.kind === 'started') {
      const passed = `The run took longer than the limit of ${counted(this.maxSeconds, 'second')}. Select fewer records, or raise --max-seconds.`;
      this.deadline = setTimeout(() => this.stop(new OverLimit(passed)), 1000 * this.maxSeconds);
      return this.next();
    }
    if (message.kind === 'refused' || message.last) this.close();
    else this.stall = setTimeout(() => this.stop(new Error('The client stopped reading.')), STALL_MS);
    return message;
  }

  /** The report from its first piece on. The worker makes a piece only when the last one has been taken. */
  stream(first: Piece): ReadableStream<Uint8Array> {
    const { signal } = this.stopper;
    const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      controller.enqueue(first.bytes);
      signal.addEventListener('abort', () => controller.error(signal.reason));
    };
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      clearTimeout(this.stall);
      this.port.postMessage('more');
      const message = await this.next();
      if (message.kind === 'refused') throw new Error(message.diagnostics[0].message);
      controller.enqueue(message.bytes);
      if (message.last) controller.close();
    };
    return new ReadableStream({ start, pull, cancel: (reason) => this.stop(reason) });
  }
}

/** Makes reports in worker threads, so that the server keeps answering whatever one of them does. */
export class RenderPool {
  private readonly threads: Piscina;
  private readonly limits: PoolLimits;
  private jobs = 0;

  constructor(limits: PoolLimits) {
    this.limits = limits;
    this.threads = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 1,
      maxThreads: limits.workers,
      idleTimeout: 300_000,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
    });
    // A thread that dies fails its own job; unheard, the same event would end the process.
    this.threads.on('error', (thrown) => console.error(thrown));
  }

  get isFull(): boolean {
    return this.jobs >= this.limits.workers + this.limits.queue;
  }

  /** Settles once the report is sure to start, or cannot. `signal` says that the client has left. */
  async render(task: Task, signal: AbortSignal): Promise<Outcome> {
    if (this.isFull) return { kind: 'busy' };
    signal.throwIfAborted();
    this.jobs++;
    const job = new Job(this.threads, task, this.limits.maxSeconds);
    void job.finished.then(() => this.jobs--);
    signal.addEventListener('abort', () => job.stop(new Error('The client left.')));
    try {
      const first = await job.next();
      if (first.kind === 'refused' || first.last) await job.finished;
      if (first.kind === 'refused') return first;
      return {
        kind: 'report',
        transaction: first.transaction,
        warnings: first.warnings,
        body: first.last ? first.bytes : job.stream(first),
      };
    } catch (thrown) {
      if (thrown instanceof OverLimit)
        return { kind: 'refused', fault: 'notebook', diagnostics: [error('limit', thrown.message)] };
      throw thrown;
    }
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
