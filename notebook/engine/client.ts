import { type Remote, wrap } from 'comlink';
import type { Opened, Snapshot } from './outcomes.ts';
import type { Service } from './service.ts';

/** A run gives way between its stages. One that is still inside a stage after this long loses its worker. */
const PATIENCE_MS = 2000;

type Methods = { [K in keyof Service]: Remote<Service>[K] };

interface Running {
  readonly worker: Worker;
  readonly remote: Remote<Service>;
  /** Rejects every call that is waiting, once the worker is gone. */
  readonly waiting: Set<(reason: Error) => void>;
  /** Whether a transaction is running. Reading a file takes long too, but is never wasted. */
  runs: number;
}

let running: Running | undefined;

function end(reason: string): void {
  running?.worker.terminate();
  for (const reject of running?.waiting ?? []) reject(new Error(reason));
  running = undefined;
}

function start(): Running {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('error', (event) => {
    if (running?.worker === worker)
      end(event.message || 'Its code could not be loaded. Reload the page when you are online.');
  });
  return { worker, remote: wrap<Service>(worker), waiting: new Set(), runs: 0 };
}

/** The engine's methods. Its worker, and so its code, loads on the first call. */
export function engine(): Methods {
  const own = (running ??= start());
  const call = (name: keyof Service, values: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      own.waiting.add(reject);
      const isRun = name === 'run' || name === 'describeTransaction';
      if (isRun) own.runs++;
      void (own.remote[name] as (...all: unknown[]) => Promise<unknown>)(...values)
        .then(resolve, reject)
        .finally(() => {
          own.waiting.delete(reject);
          if (isRun) own.runs--;
        });
    });
  return new Proxy({} as Methods, {
    get:
      (_, name: keyof Service) =>
      (...values: unknown[]) =>
        call(name, values),
  });
}

let latest: Snapshot | undefined;

/** Gives the engine a newer notebook, which cancels whatever it was running. */
export async function supersede(snapshot: Snapshot): Promise<Opened> {
  const opening = engine().open((latest = snapshot));
  const timer = running?.runs
    ? setTimeout(() => end('A newer edit took its place. Try again.'), PATIENCE_MS)
    : undefined;
  try {
    return await opening;
  } catch (thrown) {
    if (timer === undefined || latest !== snapshot) throw thrown;
    return await engine().open(snapshot);
  } finally {
    clearTimeout(timer);
  }
}
