import { open } from 'node:fs/promises';
import { codeOf } from '../files/read-file.ts';

async function flush(path: string): Promise<void> {
  // That the store's files have been deleted is for the check of readiness to report.
  const file = await open(path, 'r+').catch((thrown) => {
    if (codeOf(thrown) !== 'ENOENT') throw thrown;
  });
  try {
    await file?.datasync();
  } finally {
    await file?.close();
  }
}

/**
 * Gives a function that resolves once all that is in SQLite's write-ahead log is on disk. Those who call it during one
 * flush share the next. SQLite keeps no lock on that file, so closing it here releases none.
 */
export function logFlusher(path: string): () => Promise<void> {
  let last = Promise.resolve();
  let next: Promise<void> | undefined;
  const begin = (): Promise<void> => {
    next = undefined;
    return flush(path);
  };
  return () => (next ??= last = last.then(begin, begin));
}
