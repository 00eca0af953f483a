import { rmSync } from 'node:fs';
import { chmod, open, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fault } from '../../core/index.ts';
import { reasonOf } from './read-file.ts';
import { replaceFile } from './replace-file.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function write(path: string, flags: string, chunks: AsyncIterable<Uint8Array>, mode?: number): Promise<void> {
  const file = await open(path, flags, mode);
  // The next chunk is made while the last is being written.
  let writing = Promise.resolve();
  try {
    for await (const chunk of chunks) {
      await writing;
      writing = file.writeFile(chunk);
      writing.catch(() => undefined);
    }
    await writing;
  } finally {
    await file.close();
  }
}

/** Writes a whole file, or leaves the old one: the bytes go to a neighbour that takes its name at the end. */
export async function writeWhole(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  const target = old?.isFile() ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.${Date.now()}.part`);
  const interrupted = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    // Windows tells of a closed console as SIGHUP, but cannot send one.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  try {
    // A device or a pipe cannot be replaced, only written to.
    if (old && !old.isFile()) return await write(path, 'w', chunks);
    await write(draft, 'wx', chunks, old?.mode);
    // The umask may have narrowed the old file's permissions. Some file systems have none to set.
    if (old) await chmod(draft, old.mode).catch(() => undefined);
    await replaceFile(draft, target);
  } catch (thrown) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw (thrown as NodeJS.ErrnoException).syscall
      ? fault('unwritable-file', `Cannot write ${path}: ${reasonOf(thrown)}.`)
      : thrown;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
