import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { advice, CONNECTION_ADVICE, FanfoldError, fault, isDatabaseUrl, nearest } from '../../core/index.ts';
import { type CatalogSources, type NamedBytes } from '../../datasets/index.ts';
import { readWhole } from './read-whole.ts';

const REASONS: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of that path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EADDRNOTAVAIL: 'this machine does not have that address',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than the limit of 2 GiB',
};

export function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file operation failed, without the path that Node's own message gives away. */
export function reasonOf(thrown: unknown): string {
  return REASONS[codeOf(thrown) ?? ''] ?? `the system reports ${codeOf(thrown) ?? 'an error'}`;
}

/** Reads any file of this machine. `name` is what diagnostics call it. */
export async function readLocal(path: string, name = path): Promise<NamedBytes> {
  if (isDatabaseUrl(path))
    throw fault('unreadable-file', `A database's URL is not a file. In a notebook: ${CONNECTION_ADVICE}`);
  try {
    const bytes = await readWhole(path);
    if (bytes.toString('latin1', 0, 16) !== 'SQLite format 3\0' || !(await stat(path)).isFile()) return { name, bytes };
    return { name, bytes: await (await import('../databases/sqlite-file.ts')).currentDatabase(path, name) };
  } catch (thrown) {
    if (thrown instanceof FanfoldError) throw thrown;
    const siblings = codeOf(thrown) === 'ENOENT' ? await readdir(dirname(path)).catch(() => []) : [];
    throw fault(
      'unreadable-file',
      `Cannot read ${name}: ${reasonOf(thrown)}.${advice(nearest(basename(path), siblings), [])}`,
    );
  }
}

export function isInside(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Reads a trusted notebook's paths, which are relative to its folder. */
export function pathsFrom(folder: string): CatalogSources['readPath'] {
  return (path) => {
    const absolute = resolve(folder, path);
    return readLocal(absolute, isInside(process.cwd(), absolute) ? relative(process.cwd(), absolute) || '.' : absolute);
  };
}

// These two block, which in a report's thread is quicker than a turn through Node's pool of threads.
function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

export function factsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The file that a path leads to, which is never outside `root`. A refusal does not tell whether the file exists. */
export function realPathWithin(root: string | undefined, path: string, from = '.'): string {
  if (root === undefined) {
    throw fault(
      'forbidden-path',
      `This server has no data folder, so it cannot read ${path}. Upload the file as a form part, or start the server with --data.`,
    );
  }
  const [folder, wanted] = [realPathOf(root) ?? root, resolve(root, from, path)];
  const real = isInside(root, wanted) || isInside(folder, wanted) ? realPathOf(wanted) : undefined;
  // A pipe or a device would never end.
  if (real && isInside(folder, real) && factsOf(real)?.isFile()) return real;
  throw fault('forbidden-path', `${path} is not a file in the server's data folder.`);
}

/** Reads a posted notebook's paths. */
export function pathsWithin(root: string | undefined, from = '.'): CatalogSources['readPath'] {
  return async (path) => readLocal(realPathWithin(root, path, from), path);
}

/** A notebook file's text. Editors on Windows may save it as UTF-16. */
export function notebookText({ name, bytes }: NamedBytes): string {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (thrown) {
    if (codeOf(thrown) === 'ERR_STRING_TOO_LONG')
      throw fault('limit', 'The file is far too long for a notebook.', { file: name });
    throw fault('bad-encoding', 'A notebook must be saved as UTF-8, and this one is not.', { file: name });
  }
}
