// The server's user files. The page reads a file's bytes and posts its changes, which the server checks again.
import {
  type Applied,
  type Applying,
  type ChangeableFile,
  type DataFile,
  type Delivery,
  type Receipt,
} from '../../core/index.ts';
import {
  openPacked,
  packChange,
  packDelivery,
  unpackShared,
  type UserFileInfo,
  type UserFiles,
} from '../../datasets/index.ts';
import { askServer, askServerFor } from '../exits/ask-server.ts';
import { routeOf } from '../user-files/routes.ts';

function query(values: Readonly<Record<string, string | boolean | undefined>>): string {
  const given = Object.entries(values).filter(([, value]) => value);
  return given.length ? `?${new URLSearchParams(given.map(([key, value]) => [key, String(value)]))}` : '';
}

async function bytesAt(address: string): Promise<Uint8Array> {
  return new Uint8Array(await askServerFor(address, (response) => response.arrayBuffer()));
}

function sendJson(method: string, address: string, body: object): Promise<UserFileInfo> {
  return askServer(address, { method, headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
}

function withBytes(method: string, bytes: Uint8Array, headers?: Record<string, string>): RequestInit {
  const body = bytes as Uint8Array<ArrayBuffer>;
  return { method, body, headers: { 'Content-Type': 'application/octet-stream', ...headers } };
}

function post(address: string, bytes: Uint8Array, applying: Applying, mode?: string): Promise<Applied> {
  const { dryRun, log, transaction, idempotency } = applying;
  const asked = query({ mode, dryRun, log, transaction, request: idempotency?.request });
  return askServer(address + asked, withBytes('POST', bytes, idempotency && { 'Idempotency-Key': idempotency.key }));
}

function write(name: string, mode: string, delivery: Delivery, applying: Applying = {}): Promise<Applied> {
  return post(`${routeOf(name)}/write`, packDelivery(delivery), applying, mode);
}

function apply(name: string, change: Parameters<typeof packChange>[0], applying: Applying): Promise<Applied> {
  return post(`${routeOf(name)}/changes`, packChange(change), applying);
}

async function fetched(name: string): Promise<{ tag: string; file: DataFile }> {
  const { tag, bytes } = await askServerFor(`${routeOf(name)}/data`, async (response) => ({
    tag: response.headers.get('ETag') ?? '',
    bytes: new Uint8Array(await response.arrayBuffer()),
  }));
  const file = openPacked(bytes, {
    apply: (change, applying) => apply(name, change, applying),
    receiptOf: async ({ key, request }) =>
      (await askServer<{ receipt?: Receipt }>(`user-files/receipt${query({ key, request })}`)).receipt,
  });
  return { tag, file };
}

/** As with this browser's files, `forChange` gives the file as it is at that call. */
async function open(name: string): Promise<DataFile> {
  let latest = await fetched(name);
  const forChange = async (): Promise<ChangeableFile> => {
    const { revision, may } = await serverFiles.info(name);
    if (!latest.tag.includes(revision)) latest = await fetched(name);
    return { ...(await (latest.file as Required<DataFile>).forChange()), may };
  };
  return { ...latest.file, forChange };
}

export const serverFiles: UserFiles = {
  list: async () => (await askServer<{ files: UserFileInfo[] }>('user-files')).files,
  info: (name) => askServer(routeOf(name)),
  open,
  openLog: async (name) => unpackShared(await bytesAt(`${routeOf(name)}/log`)),
  create: (name, delivery, applying) => write(name, 'create', delivery, applying),
  write,
  apply,
  describe: (name, about) => sendJson('PATCH', routeOf(name), about),
  undo: (name, revision) => sendJson('POST', `${routeOf(name)}/undo`, { revision }),
  clear: (name, how = {}) => sendJson('POST', `${routeOf(name)}/clear`, how),
  delete: (name, how = {}) => askServerFor(routeOf(name) + query(how), () => Promise.resolve(), { method: 'DELETE' }),
  retrieve: (name) => sendJson('POST', `${routeOf(name)}/retrieve`, {}),
  pack: (name) => bytesAt(`${routeOf(name)}/pack`),
  unpack: (name, bytes) => askServer(`${routeOf(name)}/pack`, withBytes('PUT', bytes)),
};
