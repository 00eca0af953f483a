// A file gets its name only once it is whole and on disk. No step follows a link, so nothing outside the folder changes.
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, lstat, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { listed, quoted } from '../../../core/index.ts';
import { FORMATS } from '../../../layouts/index.ts';
import { codeOf, reasonOf } from '../../files/read-file.ts';
import { replaceFile } from '../../files/replace-file.ts';
import { type Store } from '../../store/store.ts';
import { type Parcel } from '../parcel.ts';
import { type DefinitionOf } from '../shapes.ts';
import { Undelivered } from '../undelivered.ts';
import { type Carrier, NOBODY, type Sending } from './carrier.ts';

/** A user chooses the name and much of the content, and must not be able to leave a script or a key file. */
const EXTENSIONS = [...new Set([...Object.values(FORMATS).map(({ extension }) => `.${extension}`), '.zip'])];
/** It leaves room for a number. */
const MAX_NAME_BYTES = 240;
/** A full disk, or a network's share that is away. */
const PASSING = ['ENOSPC', 'EDQUOT', 'EIO', 'EBUSY', 'EAGAIN', 'EMFILE', 'ENFILE', 'ESTALE', 'ETIMEDOUT', 'ENOENT'];
/** EISDIR is how Node words Windows's answer on a FAT disk. */
const NO_HARD_LINKS = ['EPERM', 'EISDIR', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];

function unwritable(thrown: unknown): unknown {
  if (!(thrown as NodeJS.ErrnoException | undefined)?.syscall) return thrown;
  const code = codeOf(thrown) ?? '';
  const trouble = { isPassing: PASSING.includes(code), stopsAll: code !== 'EISDIR' };
  return new Undelivered(`The folder cannot be written to: ${reasonOf(thrown)}.`, trouble);
}

/** Where a path leads now, which is never the store's folder. */
export async function realFolder({ engine }: Store, path: string): Promise<string> {
  try {
    const found = await stat(path, { bigint: true });
    if (!found.isDirectory()) throw new Undelivered('The path is not that of a folder.', { stopsAll: true });
    const home =
      engine.name === 'sqlite' ? await stat(dirname(await realpath(engine.place)), { bigint: true }) : undefined;
    if (home?.dev === found.dev && home.ino === found.ino)
      throw new Undelivered("The folder holds the store's own files.", { stopsAll: true });
    return await realpath(path);
  } catch (thrown) {
    throw unwritable(thrown);
  }
}

function refuseUnfit({ fileName }: Parcel): void {
  const unfit = (why: string): Undelivered => new Undelivered(`The file's name ${quoted(fileName)} ${why}.`);
  if (fileName.startsWith('.')) throw unfit('must not start with a dot');
  if (process.platform === 'win32' && /[<>:"|?*]/.test(fileName)) throw unfit('has a sign that Windows forbids');
  if (!EXTENSIONS.includes(extname(fileName).toLowerCase())) throw unfit(`must end in ${listed(EXTENSIONS, 'or')}`);
  if (Buffer.byteLength(fileName) > MAX_NAME_BYTES) throw unfit(`is longer than ${MAX_NAME_BYTES} bytes`);
}

async function writeDraft(path: string, parcel: Parcel): Promise<void> {
  const file = await open(path, 'wx');
  try {
    for await (const chunk of parcel.open()) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Gives the draft a name, unless that is taken. A link does both in one step. */
async function takeName(draft: string, path: string): Promise<boolean> {
  try {
    await link(draft, path);
  } catch (thrown) {
    if (codeOf(thrown) === 'EEXIST') return false;
    if (!NO_HARD_LINKS.includes(codeOf(thrown) ?? '')) throw thrown;
    if (await lstat(path).catch(() => undefined)) return false;
    await rename(draft, path);
  }
  return true;
}

async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Whether an attempt that was cut off has left this very file. */
async function isLeftBy(draft: string, path: string, { isRepeat, madeAt }: Sending): Promise<boolean> {
  if (!isRepeat) return false;
  const [ours, theirs] = [await lstat(draft), await lstat(path)];
  // Some file systems keep times only to two seconds.
  const isRecent = theirs.mtimeMs >= Date.parse(madeAt) - 2000;
  return theirs.isFile() && isRecent && theirs.size === ours.size && (await hashOf(path)) === (await hashOf(draft));
}

/** So that the new name outlives a power cut. Not every system can. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

export function folderCarrier(store: Store, { path, existing }: DefinitionOf<'folder'>): Carrier {
  async function publish(draft: string, fileName: string, sending: Sending): Promise<string> {
    const [folder, extension] = [dirname(draft), extname(fileName)];
    if (existing === 'replace') return replaceFile(draft, join(folder, fileName)).then(() => fileName);
    for (let number = 1; ; number++) {
      const name = number === 1 ? fileName : `${fileName.slice(0, -extension.length)} (${number})${extension}`;
      const target = join(folder, name);
      if ((await takeName(draft, target)) || (await isLeftBy(draft, target, sending))) return name;
      if (existing === 'fail') throw new Undelivered(`The folder already has a file ${fileName}.`);
    }
  }

  return {
    check(parcel) {
      refuseUnfit(parcel);
      return Promise.resolve([NOBODY]);
    },
    async send(parcel, sending) {
      const [folder, prefix] = [await realFolder(store, path), `.${sending.id}.`];
      const draft = join(folder, `${prefix}${randomUUID()}.part`);
      try {
        for (const name of sending.isRepeat ? await readdir(folder) : [])
          if (name.startsWith(prefix)) await rm(join(folder, name), { force: true });
        await writeDraft(draft, parcel);
        const name = await publish(draft, parcel.fileName, sending);
        await syncFolder(folder);
        return `Written as ${name}.`;
      } catch (thrown) {
        throw unwritable(thrown);
      } finally {
        await rm(draft, { force: true }).catch(() => undefined);
      }
    },
  };
}
