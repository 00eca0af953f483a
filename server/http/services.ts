import { getConnInfo } from '@hono/node-server/conninfo';
import { type Context } from 'hono';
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
  /** For bodies that may be as large as `--max-body`. */
  readonly bodies: BodyReader;
  /** The address of the client. */
  readonly addressOf: (context: Context) => string | undefined;
}

export function createServices(settings: ServerSettings, store: Store): Services {
  return {
    settings,
    store,
    pool: new RenderPool(settings),
    bodies: new BodyReader(settings.maxBody),
    addressOf: (context) =>
      clientAddress(getConnInfo(context).remote.address, context.req.header('X-Forwarded-For'), settings.proxies),
  };
}
