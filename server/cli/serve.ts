import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fault, type Site } from '../../core/index.ts';
import { type ExitSettings } from '../exits/limits.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';
import { fontsWith } from '../fonts/fonts.ts';
import { isLoopback } from '../http/loopback.ts';
import { listSamples } from '../http/samples.ts';
import { type RunningServer, startServer } from '../http/server.ts';
import { DEFAULT_PORT, type Limits } from '../http/settings.ts';
import { loadSite } from '../site/load-site.ts';
import { openStore, type StoreSettings } from '../store/open-store.ts';
import { type Store } from '../store/store.ts';
import { WrongCall } from './arguments.ts';

export interface ServeFlags extends Limits, ExitSettings, StoreSettings {
  readonly port?: number;
  readonly host: string;
  readonly data?: string;
  readonly site?: string;
  readonly fonts?: string;
  readonly team?: boolean;
}

/** A port that was asked for is the only one tried; the usual one gives way to a free one. */
async function listen(
  flags: ServeFlags,
  store: Store,
  site?: Site,
  port = flags.port ?? DEFAULT_PORT,
): Promise<RunningServer> {
  try {
    return await startServer(
      {
        ...flags,
        site,
        port,
        team: Boolean(flags.team) || !isLoopback(flags.host),
        data: flags.data === undefined ? undefined : resolve(flags.data),
      },
      store,
    );
  } catch (thrown) {
    if (!codeOf(thrown)) throw thrown;
    const taken = codeOf(thrown) === 'EADDRINUSE';
    if (taken && flags.port === undefined && port) return listen(flags, store, site, 0);
    throw fault(
      'cannot-listen',
      `Cannot listen on port ${port}: ${taken ? 'it is in use. Choose another, or 0 for any free one' : reasonOf(thrown)}.`,
    );
  }
}

export async function serve(flags: ServeFlags): Promise<void> {
  if (flags.data !== undefined && !(await stat(flags.data).catch(() => undefined))?.isDirectory()) {
    throw new WrongCall(`--data must name a folder, and ${flags.data} is not one.`);
  }
  // A damaged font is better found now than in the middle of a report.
  await fontsWith(flags.fonts).listAdded();
  const samples = await listSamples();
  const sample = samples.find(({ name }) => name.endsWith('control-breaks')) ?? samples[0];
  const site = await loadSite(flags.site);
  const { url, stop } = await listen(flags, await openStore(flags), site);
  const signals = ['SIGINT', 'SIGTERM'];
  const stopOnce = (): void => {
    // With no listener left, a second signal ends the process at once.
    for (const signal of signals) process.off(signal, stopOnce);
    void stop();
  };
  for (const signal of signals) process.on(signal, stopOnce);
  const fetch = `curl -o sample.pdf "${url}/api/v1/libraries/samples/notebooks/${sample.name}/render?format=pdf"`;
  process.stdout.write(`Fanfold is listening on ${url}\nFetch a sample report:\n  ${fetch}\n`);
}
