// What a worker thread keeps of the files that its runs have read. It is asked only after a run's right to a file is settled.
import { type BigIntStats } from 'node:fs';
import { type CatalogSources, KeptFile, type NamedBytes } from '../../datasets/index.ts';
import { factsOf, pathsWithin, readLocal, realPathWithin } from '../files/read-file.ts';

/** A file system's clock moves in steps, within which a file can change again under the same stamp. */
const [FINE_STEP_MS, COARSE_STEP_MS] = [100, 2100];

interface Entry {
  readonly file: KeptFile;
  /** While the file has this stamp, it need not be read. */
  readonly stamp?: string;
}

const stampOf = ({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string =>
  [dev, ino, size, mtimeNs, ctimeNs].join();

const isSettled = ({ mtimeMs, ctimeMs }: BigIntStats, now: number): boolean =>
  [mtimeMs, ctimeMs].every((time) => Math.abs(now - Number(time)) > (time % 1000n ? FINE_STEP_MS : COARSE_STEP_MS));

/** An SQLite file's latest changes may lie in another file. */
const isDatabase = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, 16)) === 'SQLite format 3\0';

export class FileCache {
  /** In bytes. With 0, nothing is kept. */
  limit = 0;
  /** The least recently used first. */
  private readonly entries = new Map<string, Entry>();

  /** Reads paths as `pathsWithin` does. */
  pathsWithin(root: string | undefined, from?: string): CatalogSources['readPath'] {
    if (!this.limit) return pathsWithin(root, from);
    return async (name) => {
      const path = realPathWithin(root, name, from);
      const [key, now] = [`path ${path}`, Date.now()];
      const [found, known] = [factsOf(path), this.entries.get(key)];
      if (found && known?.stamp === stampOf(found)) return this.keep(key, name, known);
      const read = await readLocal(path, name);
      // A change during the read gives the file a later stamp than this one.
      const stamp = found && isSettled(found, now) ? stampOf(found) : undefined;
      const isSame = known && Buffer.compare(known.file.bytes, read.bytes) === 0;
      return this.keep(key, name, { file: isSame ? known.file : new KeptFile(read.bytes), stamp });
    };
  }

  /** Stored data, which never changes under its hash. */
  async attachment(name: string, hash: string, read: (hash: string) => Promise<Uint8Array>): Promise<NamedBytes> {
    const key = `hash ${hash}`;
    return this.keep(key, name, this.entries.get(key) ?? { file: new KeptFile(await read(hash)) });
  }

  private keep(key: string, name: string, entry: Entry): NamedBytes {
    const { file } = entry;
    this.entries.delete(key);
    if (file.size > this.limit || isDatabase(file.bytes)) return { name, bytes: file.bytes };
    this.entries.set(key, entry);
    this.trim();
    return { name, bytes: file.bytes, kept: file };
  }

  /** Drops what is over the limit. Files grow as a run decodes them, so call it when one has ended. */
  trim(): void {
    let size = 0;
    for (const [key, { file }] of [...this.entries].reverse())
      if (size + file.size > this.limit) this.entries.delete(key);
      else size += file.size;
  }
}

/** This thread's. Only the server's workers give it a limit. */
export const fileCache = new FileCache();
