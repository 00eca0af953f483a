import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { type Store } from '../store/store.ts';
import { createApp } from './app.ts';
import { problem } from './problem.ts';
import { createServices } from './services.ts';
import { type ServerSettings } from './settings.ts';

export interface RunningServer {
  readonly url: string;
  /** Takes no more requests, and gives those under way a few seconds to finish. */
  readonly stop: () => Promise<void>;
}

const GRACE_MS = 5000;
/** Longer than clients and proxies keep an idle connection, so that none is closed just as they use it again. */
const IDLE_MS = 65_000;

export async function startServer(settings: ServerSettings, store: Store): Promise<RunningServer> {
  const server = createServer({ keepAliveTimeout: IDLE_MS });
  await once(server.listen(settings.port, settings.host.replace(/^\[|\]$/g, '')), 'listening');
  const services = createServices(settings, store);
  const listener = getRequestListener(createApp(services).fetch, {
    overrideGlobalObjects: false,
    // The app answers for its own faults; this is for a request that never reaches it.
    errorHandler: () => problem(400, 'bad-request', "The request's Host or path is malformed.").response(),
  });
  server.on('request', (request, response) => void listener(request, response));
  const { address, family, port } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
    async stop() {
      setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
      // Closing drops only the connections that are idle at that moment.
      setInterval(() => server.closeIdleConnections(), 50).unref();
      await once(server.close(), 'close');
      await services.pool.close();
      await store.close();
    },
  };
}
