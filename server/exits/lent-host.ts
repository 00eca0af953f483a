// A worker thread can be ended at any moment, and could then neither stop nor reap a process of its own.
// So the server's main thread keeps the processes, and lends its host through a port.
import { type MessagePort } from 'node:worker_threads';
import { type Diagnostic, type ExitBatch, type ExitHost, type ExitRun, FanfoldError } from '../../core/index.ts';

type Question = { readonly find: string } | { readonly run: number; readonly batch?: ExitBatch };

interface Answer {
  readonly id: number;
  readonly value?: unknown;
  readonly diagnostics?: readonly Diagnostic[];
  readonly bug?: string;
}

/** The main thread's end. */
export class Loan {
  /** The exit that the borrower is waiting for. */
  underWay?: string;
  private readonly host: ExitHost;
  private readonly port: MessagePort;
  private readonly runs = new Map<number, ExitRun>();
  private isEnded = false;

  constructor(host: ExitHost, port: MessagePort) {
    this.host = host;
    this.port = port;
    port.on('message', ({ id, ...question }: Question & { id: number }) => {
      void this.answer(question)
        .then(
          (value) => ({ value }),
          (thrown) => (thrown instanceof FanfoldError ? { diagnostics: thrown.diagnostics } : { bug: String(thrown) }),
        )
        .then((answer) => {
          this.underWay = undefined;
          port.postMessage({ id, ...answer } satisfies Answer);
        });
    });
  }

  private async answer(question: Question): Promise<unknown> {
    if (this.isEnded) return undefined;
    if ('find' in question) return this.host.find((this.underWay = question.find));
    const { run: id, batch } = question;
    if (!batch) return this.runs.get(id)?.end();
    const run = this.runs.get(id) ?? this.host.start();
    this.runs.set(id, run);
    this.underWay = batch.exit;
    return run.call(batch);
  }

  end(): void {
    this.isEnded = true;
    this.port.close();
    for (const run of this.runs.values()) run.end();
  }
}

/** The worker's end. */
export function borrowedHost(port: MessagePort): ExitHost {
  const waiting = new Map<number, (answer: Answer) => void>();
  let count = 0;
  port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer));
  const ask = async <T>(question: Question): Promise<T> => {
    const id = count++;
    const answered = new Promise<Answer>((resolve) => waiting.set(id, resolve));
    port.postMessage({ id, ...question });
    const { value, diagnostics, bug } = await answered;
    waiting.delete(id);
    if (diagnostics) throw new FanfoldError(diagnostics);
    if (bug) throw new Error(bug);
    return value as T;
  };
  return {
    find: (name) => ask({ find: name }),
    start() {
      const run = count++;
      return { call: (batch) => ask({ run, batch }), end: () => void ask({ run }) };
    },
  };
}
