// Writes to an SQLite file in a process of its own. A process loses its locks on a file when any of its threads closes
// that file, and a server's reports read the same one.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fault } from '../../core/index.ts';
import { packageRoot } from '../files/installation.ts';
import { borrow, type Port } from '../workers/lend.ts';
import type { Place, Shape } from './sqlite-writes.ts';
import { type TableSession } from './writable-table.ts';

export interface SqliteWriter extends TableSession {
  /** Waits for the file's write lock. */
  begin(place: Place, shape: Shape): Promise<void>;
  wasCommitted(ticket: string): Promise<boolean | undefined>;
}

export async function withWriter<T>(
  place: Place,
  shape: Shape,
  work: (writer: SqliteWriter) => Promise<T>,
): Promise<T> {
  const script = join(packageRoot(), 'dist', 'bin', 'sqlite-writer.js');
  const child = fork(script, { serialization: 'advanced', execArgv: [], stdio: ['ignore', 'ignore', 2, 'ipc'] });
  const port: Port = {
    on: (event, listener) => child.on(event, listener),
    postMessage: (message) => child.send(message, () => undefined),
  };
  const ended = once(child, 'exit').catch(() => undefined);
  const lost = ended.then(() => {
    throw fault(
      'database-busy',
      `The process that writes to ${place.name} has ended. Look at the table, and try again.`,
    );
  });
  const writer = borrow<SqliteWriter>(port);
  try {
    return await Promise.race([writer.begin(place, shape).then(() => work(writer)), lost]);
  } finally {
    if (child.connected) child.disconnect();
    await ended;
  }
}
