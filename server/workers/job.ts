import { on } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type Piscina } from 'piscina';
import { counted } from '../../core/index.ts';
import { Loan } from '../exits/lent-host.ts';
import { codeOf } from '../files/read-file.ts';
import { homeOptions } from './homes.ts';
import { lend } from './lend.ts';
import {
  type ErrandTask,
  type JobOutput,
  type Lent,
  type FromWorker,
  type Piece,
  type Refusal,
  type Task,
} from './messages.ts';

/** A client that takes no piece for this long gives its worker up. */
const STALL_MS = 60_000;
export const HEAP_MIB = 4096;

export class OverLimit extends Error {}

export class ClientLeft extends Error {}

/** One task's life on a thread. However it is stopped, the thread ends at once, wherever it is. */
export class Job {
  private readonly stopper = new AbortController();
  private readonly port: MessagePort;
  private readonly messages: AsyncIterator<FromWorker[]>;
  private readonly maxSeconds: number;
  private readonly accessPorts = new MessageChannel();
  private readonly loan?: Loan;
  private readonly onProgress: Lent['onProgress'];
  private deadline?: NodeJS.Timeout;
  private stall?: NodeJS.Timeout;
  /** Set once a job's last piece has come. */
  output?: JobOutput;
  /** Resolves when the thread is free or gone. */
  readonly finished: Promise<void>;

  constructor(threads: Piscina, task: Task | ErrandTask, maxSeconds: number, { access, exits, onProgress }: Lent) {
    const { port1, port2 } = new MessageChannel();
    const { signal } = this.stopper;
    this.port = port1;
    this.maxSeconds = maxSeconds;
    this.onProgress = onProgress;
    this.messages = on(port1, 'message', { signal });
    const exitPorts = exits && new MessageChannel();
    this.loan = exits && exitPorts && new Loan(exits, exitPorts.port1);
    const { port1: lentPort, port2: accessPort } = this.accessPorts;
    lend(access, lentPort);
    const transferList = [port2, accessPort, task.body.buffer, ...(exitPorts ? [exitPorts.port2] : [])] as never;
    this.finished = threads
      .run(
        { task, port: port2, accessPort, exitPort: exitPorts?.port2, ...homeOptions(task) },
        { signal, transferList },
      )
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

  get hasStarted(): boolean {
    return this.deadline !== undefined;
  }

  stop(reason: unknown): void {
    this.stopper.abort(reason);
    this.close();
  }

  private overTime(): OverLimit {
    const where = this.loan?.underWay ? `, and was in the exit ${this.loan.underWay}` : '';
    return new OverLimit(
      `The run took longer than the limit of ${counted(this.maxSeconds, 'second')}${where}. Select fewer records, or raise --max-seconds.`,
    );
  }

  private close(): void {
    clearTimeout(this.deadline);
    clearTimeout(this.stall);
    this.port.close();
    this.accessPorts.port1.close();
    this.loan?.end();
  }

  /** The next piece, or the refusal. Throws why the job was stopped, if it was. */
  async next(): Promise<Piece | Refusal> {
    const { signal } = this.stopper;
    const next = await this.messages.next().catch(() => undefined);
    // A message that was already on its way must not start a timer for a job that has been stopped.
    signal.throwIfAborted();
    const [message] = next?.value as FromWorker[];
    if (message.kind === 'started') {
      this.deadline = setTimeout(() => this.stop(this.overTime()), 1000 * this.maxSeconds);
      return this.next();
    }
    if (message.kind === 'progress') {
      this.onProgress?.(message.progress);
      return this.next();
    }
    if (message.kind === 'piece') this.output = message.output;
    if (message.kind === 'refused' || message.last) {
      this.close();
      // A client that sends its next request at once must find this worker free.
      await this.finished;
    } else this.stall = setTimeout(() => this.stop(new Error('The client stopped reading.')), STALL_MS);
    return message;
  }

  /** The report from its first piece on. The worker is asked for a piece when the last is taken and `giveWay` has resolved. */
  stream(first: Piece, giveWay: () => Promise<unknown>): ReadableStream<Uint8Array> {
    const { signal } = this.stopper;
    const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      controller.enqueue(first.bytes);
      // The stream of a client that left is about to be cancelled; an error in it would be logged as a failure.
      signal.addEventListener('abort', () => signal.reason instanceof ClientLeft || controller.error(signal.reason));
    };
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      clearTimeout(this.stall);
      await giveWay();
      this.port.postMessage('more');
      const message = await this.next();
      if (message.kind === 'refused') throw new Error(message.diagnostics[0].message);
      controller.enqueue(message.bytes);
      if (message.last) controller.close();
    };
    return new ReadableStream({ start, pull, cancel: () => this.stop(new ClientLeft()) });
  }
}
