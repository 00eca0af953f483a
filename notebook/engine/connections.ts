// A page cannot reach a database, so the server that it came from does. The URL stays there.
import { fault, type Query } from '../../core/index.ts';
import type { Cell, Database, DatabaseSources, DatabaseTable, ResultColumn } from '../../datasets/index.ts';
import { askServer } from '../exits/ask-server.ts';

/** A query on an SQLite file holds up all else that the engine does. */
const SQLITE_SECONDS = 60;
/** A query is sent only once the typing has paused. */
const PAUSE_MS = 300;

export const NO_SERVER =
  'A connection is reached through Fanfold’s server, and this page has none. Run fanfold serve, and open the notebook at the address that it prints. An SQLite file works without one.';

/** For a query that is being typed: what ends it once it is no longer wanted. */
export const querySignals = new WeakMap<Query, AbortSignal>();

function ask<T>(path: string, init?: RequestInit): Promise<T> {
  return askServer<T>(`connections${path}`, init);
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
