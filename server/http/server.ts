import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { RenderPool } from '../workers/pool.ts';
import { createApp } from './app.ts';
import { type ServerSettings } from './settings.ts';

export interface RunningServer {
  readonly url: string;
  /** Takes no more requests, and gives those under way a few seconds to finish. */
  readonly stop: () => Promise<void>;
}

const GRACE_MS = 5000;

export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const server = createServer();
  await once(server.listen(settings.port, settings.host.replace(/^\[|\]$/g, '')), 'listening');
  const pool = new RenderPool(settings);
  const listener = getRequestListener(createApp(pool, settings).fetch, { overrideGlobalObjects: false });
  server.on('request', (request, response) => void listener(request, response));
  const { address, family, port } = server.address() as AddressInfo;
  return {
    url: `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`,
    async stop() {
      setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
      await once(server.close(), 'close');
      await pool.close();
    },
  };
}
