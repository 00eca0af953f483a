// A page cannot reach a database, so the server that it came from does. The URL stays there.
import { type Diagnostic, FanfoldError, fault, type Query } from '../../core/index.ts';
import type { Cell, Database, DatabaseSources, DatabaseTable, ResultColumn } from '../../datasets/index.ts';

/** A query on an SQLite file holds up all else that the engine does. */
const SQLITE_SECONDS = 60;
/** A query is sent only once the typing has paused. */
const PAUSE_MS = 300;

export const NO_SERVER =
  'A connection is reached through Fanfold’s server, and this page has none. Run fanfold serve, and open the notebook at the address that it prints. An SQLite file works without one.';

/** For a query that is being typed: what ends it once it is no longer wanted. */
export const querySignals = new WeakMap<Query, AbortSignal>();

async function ask<T>(path: string, init?: RequestInit): Promise<T> {
  let response: Response;
  let body: unknown;
  try {
    response = await fetch(`/api/v1/connections${path}`, init);
    body = await response.json();
  } catch {
    init?.signal?.throwIfAborted();
    throw fault('no-server', 'The server does not answer. Start fanfold serve again, then press Ctrl+Enter.');
  }
  if (!response.ok) throw new FanfoldError((body as { diagnostics: Diagnostic[] }).diagnostics);
  return body as T;
}

export async function connectionNames(): Promise<string[]> {
  return (await ask<{ connections: string[] }>('')).connections;
}

export async function connect(name: string): Promise<Database> {
  const { type, tables } = await ask<{ type: string; tables: DatabaseTable[] }>(`/${name}/tables`);
  return {
    type,
    tables: () => Promise.resolve(tables),
    async run(query, sink) {
      const signal = querySignals.get(query);
      if (signal) await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      const init = {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(query),
        signal,
      };
      const { columns, rows } = await ask<{ columns: ResultColumn[]; rows: Cell[][] }>(`/${name}/query`, init);
      sink.start(columns);
      for (const row of rows) sink.add(row);
    },
  };
}

export function pageDatabases(hasServer: boolean): DatabaseSources {
  return {
    connect: (name) => (hasServer ? connect(name) : Promise.reject(fault('no-server', NO_SERVER))),
    seconds: () => SQLITE_SECONDS,
  };
}
