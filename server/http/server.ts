import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { applyRetention } from '../audit/retention.ts';
import { type Hooks } from '../hooks/hooks.ts';
import { startJobs } from '../jobs/start-jobs.ts';
import { log } from '../operation/log.ts';
import { isNothingStored } from '../operation/stand-in-store.ts';
import { type Store } from '../store/store.ts';
import { purgeDue } from '../user-files/purge.ts';
import { createApp } from './app.ts';
import { problem } from './problem.ts';
import { createServices } from './services.ts';
import { type ServerSettings } from './settings.ts';

export interface RunningServer {
  readonly url: string;
  /** Takes no more requests, and gives those under way `stopSeconds` to finish. Then closes the store. */
  readonly stop: () => Promise<void>;
}

const RETENTION_MS = 3_600_000;
/** Longer than clients and proxies keep an idle connection, so that none is closed just as they use it again. */
const IDLE_MS = 65_000;

export async function startServer(settings: ServerSettings, store: Store, hooks: Hooks): Promise<RunningServer> {
  const server = createServer({ keepAliveTimeout: IDLE_MS });
  await once(server.listen(settings.port, settings.host.replace(/^\[|\]$/g, '')), 'listening');
  const services = createServices(settings, store, hooks);
  const listener = getRequestListener(createApp(services).fetch, {
    overrideGlobalObjects: false,
    // The app answers for its own faults; this is for a request that never reaches it.
    errorHandler: () => problem(400, 'bad-request', "The request's Host or path is malformed.").response(),
  });
  server.on('request', (request, response) => void listener(request, response));
  const purge = (): void => {
    void services.underWay.add(applyRetention(store).catch((err) => log.warn({ err }, 'logs not purged')));
    void services.underWay.add(
      purgeDue(store).catch((err) => isNothingStored(err) || log.warn({ err }, 'user files not purged')),
    );
  };
  const purging = setInterval(purge, RETENTION_MS);
  purge();
  const jobs = startJobs(services);
  const { address, family, port } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
    async stop() {
      clearInterval(purging);
      setTimeout(() => server.closeAllConnections(), 1000 * settings.stopSeconds).unref();
      // Closing drops only the connections that are idle at that moment.
      setInterval(() => server.closeIdleConnections(), 50).unref();
      await jobs.stop(once(server.close(), 'close'));
      await services.pool.close();
      await services.underWay.ended();
      await store.close();
    },
  };
}
