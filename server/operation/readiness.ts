import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { type MiddlewareHandler } from 'hono';
import { problem } from '../http/problem.ts';
import { STORE_VERSION, storeVersion } from '../store/migrate.ts';
import { type Store } from '../store/store.ts';
import { log } from './log.ts';

const PATIENCE_MS = 3000;
const FILE_GONE = "The store's file has been deleted or replaced. Put it back, or start the server again.";

/** SQLite goes on with a file that has been deleted or replaced, and what it writes there is lost. */
function fileOf({ engine }: Store): string | undefined {
  if (engine.name !== 'sqlite') return undefined;
  const facts = statSync(engine.place, { throwIfNoEntry: false, bigint: true });
  return facts && `${facts.dev}:${facts.ino}`;
}

/** Refuses a change that would be acknowledged and then lost. */
export function needStoreFile(store: Store): MiddlewareHandler {
  const opened = fileOf(store);
  return ({ req: { method } }, next) => {
    if (method !== 'GET' && method !== 'HEAD' && fileOf(store) !== opened) throw problem(503, 'store-lost', FILE_GONE);
    return next();
  };
}

/** Gives a check that says what is wrong with the store, if anything. Callers at one time share one question. */
export function storeCheck(store: Store): () => Promise<string | undefined> {
  const opened = fileOf(store);
  let asking: Promise<string | undefined> | undefined;
  let last: string | undefined;
  const ask = async (): Promise<string | undefined> => {
    if (fileOf(store) !== opened) return FILE_GONE;
    // A snapshot does not wait for a long write.
    const version = await store.snapshot(() => storeVersion(store));
    return version === STORE_VERSION ? undefined : "Another release has changed the store's format.";
  };
  return async () => {
    const silent = 'The store does not answer.';
    asking ??= ask()
      .catch(() => silent)
      .finally(() => (asking = undefined));
    const trouble = await Promise.race([asking, setTimeout(PATIENCE_MS, silent, { ref: false })]);
    if (trouble !== last) log[trouble ? 'error' : 'warn']({ trouble }, trouble ? 'store lost' : 'store back');
    return (last = trouble);
  };
}
