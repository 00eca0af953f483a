// `fanfold worker`: runs a store's jobs and schedules, and serves nobody.
import { type Server } from 'node:http';
import { type AddressInfo } from 'node:net';
import { version } from '../files/installation.ts';
import { fontsWith } from '../fonts/fonts.ts';
import { Hooks } from '../hooks/hooks.ts';
import { type HookSettings } from '../hooks/settings.ts';
import { type JobDesk } from '../jobs/desk.ts';
import { jobCounts } from '../jobs/job-counts.ts';
import { openQueue } from '../jobs/open-queue.ts';
import { startJobs } from '../jobs/start-jobs.ts';
import { noteFailure } from '../operation/failures.ts';
import { HEALTH_HOST, openHealthPort } from '../operation/health-port.ts';
import { log } from '../operation/log.ts';
import { Metrics } from '../operation/metrics.ts';
import { storeCheck } from '../operation/readiness.ts';
import { loadSite } from '../site/load-site.ts';
import { openExistingStore, type StoreSettings } from '../store/open-store.ts';
import { misspeltVariables, readSettings } from './read-settings.ts';
import { stopOnSignal } from './stop-on-signal.ts';
import { WORKER_SETTINGS } from './worker-settings.ts';

interface Given extends Omit<JobDesk['settings'], 'site'>, HookSettings, StoreSettings {
  readonly site?: string;
  readonly healthPort?: number;
  readonly logLevel?: string;
}

export async function work(flags: Readonly<Record<string, unknown>>): Promise<void> {
  const given = readSettings(flags, process.env, WORKER_SETTINGS).values as unknown as Given;
  log.level = given.logLevel ?? 'info';
  for (const misspelt of misspeltVariables(process.env)) log.warn(misspelt, 'unknown setting');
  await fontsWith(given.fonts).listAdded();
  const [site, hooks] = [await loadSite(given.site), new Hooks(given)];
  await hooks.check();
  // A new store could have no jobs, so a missing one means a mistyped name.
  const store = await openExistingStore(given);
  const storeTrouble = storeCheck(store);
  const metrics = new Metrics({
    isStoreUp: async () => !(await storeTrouble()),
    jobs: () => jobCounts(store),
    writes: store.writes,
  });
  const desk: JobDesk = { store, settings: { ...given, site }, queue: openQueue(store), hooks, metrics };
  hooks.onFailure = (failure) => noteFailure(desk, failure);
  let health: Server | undefined;
  try {
    if (given.healthPort !== undefined) health = await openHealthPort(given.healthPort, metrics, storeTrouble);
  } catch (thrown) {
    await store.close();
    throw thrown;
  }
  const jobs = startJobs(desk);
  stopOnSignal({
    async stop() {
      health?.close().closeAllConnections();
      await jobs.stop();
      await store.close();
    },
  });
  const [{ name, place }, { jobWorkers }] = [store.engine, given];
  const url = health && `http://${HEALTH_HOST}:${(health.address() as AddressInfo).port}`;
  log.info({ url, jobWorkers, version: version(), store: name, hooks: await hooks.names() }, 'working');
  process.stdout.write(`Fanfold is running the jobs of ${place}${url ? `, and listening on ${url}` : ''}\n`);
}
