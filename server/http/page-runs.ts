import { randomUUID } from 'node:crypto';
import { type ExitBatch, type ExitRun, FanfoldError } from '../../core/index.ts';
import { type Store } from '../store/store.ts';
import { busy, problem, Problem } from './problem.ts';
import { Relay } from './relay.ts';

/** A page that has been closed cannot end its run. */
const IDLE_MS = 60_000;

type Answered = Awaited<ReturnType<ExitRun['call']>>;

interface OpenRun {
  readonly run: ExitRun;
  readonly user: string;
  /** Undefined while a batch is under way. */
  idle?: NodeJS.Timeout;
}

/** Without a batch, it ends the run. */
interface Order {
  readonly id: string;
  readonly user: string;
  readonly batch?: ExitBatch;
}

export function asProblem(thrown: unknown): never {
  if (!(thrown instanceof FanfoldError)) throw thrown;
  throw new Problem(thrown.diagnostics[0].code === 'unknown-exit' ? 404 : 422, thrown.diagnostics);
}

/** The runs of exits that pages have open. An id starts with the address of the server that has the process. */
export class PageRuns {
  private readonly runs = new Map<string, OpenRun>();
  private readonly relay: Relay<Order, Answered | undefined>;
  private readonly most: number;

  constructor(store: Store, most: number) {
    this.relay = new Relay(store, (order) => this.carryOut(order));
    this.most = most;
  }

  async start(user: string, start: () => ExitRun): Promise<string> {
    await this.relay.listen();
    if (this.runs.size >= this.most) throw busy();
    const id = `${this.relay.address}-${randomUUID()}`;
    this.runs.set(id, { run: start(), user, idle: this.idle(id) });
    return id;
  }

  /** The run ends if the caller has `left` before the answer. */
  async call(id: string, user: string, batch: ExitBatch, left: AbortSignal): Promise<Answered> {
    const leave = (): void => void this.end(id, user).catch(() => undefined);
    left.addEventListener('abort', leave);
    const answered = await this.send({ id, user, batch }).finally(() => left.removeEventListener('abort', leave));
    if (!answered) throw problem(404, 'unknown-run', 'That run of exits has ended. Run the transaction again.');
    return answered;
  }

  async end(id: string, user: string): Promise<void> {
    await this.send({ id, user });
  }

  private send(order: Order): Promise<Answered | undefined> {
    return this.relay.ask(order.id.split('-')[0], order);
  }

  private close(id: string): undefined {
    clearTimeout(this.runs.get(id)?.idle);
    this.runs.get(id)?.run.end();
    this.runs.delete(id);
  }

  private idle(id: string): NodeJS.Timeout {
    return setTimeout(() => this.close(id), IDLE_MS).unref();
  }

  private async carryOut({ id, user, batch }: Order): Promise<Answered | undefined> {
    const open = this.runs.get(id);
    // Another user's run is as unknown as one that has ended.
    if (open?.user !== user) return undefined;
    if (!batch) return this.close(id);
    if (!open.idle) throw problem(400, 'bad-request', 'A run of exits takes one batch at a time.');
    clearTimeout(open.idle);
    open.idle = undefined;
    try {
      const answered = await open.run.call(batch).catch(asProblem);
      if (answered.failure) this.close(id);
      return answered;
    } finally {
      if (this.runs.has(id)) open.idle = this.idle(id);
    }
  }
}
