import { getConnInfo } from '@hono/node-server/conninfo';
import { type Context } from 'hono';
import { type Hooks } from '../hooks/hooks.ts';
import { jobCounts } from '../jobs/job-counts.ts';
import { openQueue } from '../jobs/open-queue.ts';
import { type Queue } from '../jobs/queue.ts';
import { noteFailure } from '../operation/failures.ts';
import { Metrics } from '../operation/metrics.ts';
import { storeCheck } from '../operation/readiness.ts';
import { UnderWay } from '../operation/under-way.ts';
import { clientAddress } from '../sign-in/client-address.ts';
import { type Store } from '../store/store.ts';
import { RenderPool } from '../workers/pool.ts';
import { BodyReader } from './read-body.ts';
import { type ServerSettings } from './settings.ts';

/** What the routes of one server share. */
export interface Services {
  readonly settings: ServerSettings;
  readonly store: Store;
  readonly pool: RenderPool;
  readonly queue: Queue;
  /** For bodies that may be as large as `--max-body`. */
  readonly bodies: BodyReader;
  readonly hooks: Hooks;
  readonly metrics: Metrics;
  readonly underWay: UnderWay;
  /** What is wrong with the store, if anything. */
  readonly storeTrouble: () => Promise<string | undefined>;
  /** The address of the client. */
  readonly addressOf: (context: Context) => string | undefined;
}

export function createServices(settings: ServerSettings, store: Store, hooks: Hooks): Services {
  const [pool, storeTrouble] = [new RenderPool(settings), storeCheck(store)];
  const services: Services = {
    settings,
    store,
    pool,
    queue: openQueue(store),
    hooks,
    metrics: new Metrics({
      load: () => pool.load,
      isStoreUp: async () => !(await storeTrouble()),
      writes: store.writes,
      jobs: () => jobCounts(store),
    }),
    underWay: new UnderWay(),
    storeTrouble,
    bodies: new BodyReader(settings.maxBody),
    addressOf: (context) =>
      clientAddress(getConnInfo(context).remote.address, context.req.header('X-Forwarded-For'), settings.proxies),
  };
  hooks.onFailure = (failure) => noteFailure(services, failure);
  return services;
}
