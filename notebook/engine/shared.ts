// The server sends only what this user may see of a shared file. That stays in the worker's memory, and is never stored.
import {
  type DataFile,
  type Diagnostic,
  FanfoldError,
  fault,
  FORBIDDEN,
  type Receipt,
  warning,
} from '../../core/index.ts';
import { type Origin, packChange, type SharedFile, unpackChangeable, unpackShared } from '../../datasets/index.ts';
import { askServer, askServerFor } from '../exits/ask-server.ts';
import { FIELDS_ONLY } from '../shared-files/fields-only.ts';

const NO_SERVER =
  'A shared file is kept by Fanfold’s server, and this page has none. Open the notebook on that server.';

async function bytesAt(address: string): Promise<Uint8Array> {
  return new Uint8Array(await askServerFor(address, (response) => response.arrayBuffer()));
}

function originAt(address: string): Origin {
  return {
    apply(change, { idempotency, dryRun = false, log = false, transaction = '' }) {
      const query = new URLSearchParams({ ...idempotency, dryRun: String(dryRun), log: String(log), transaction });
      return askServer(`${address}/changes?${query}`, { method: 'POST', body: packChange(change) });
    },
    receiptOf: async (idempotency) =>
      (await askServer<{ receipt?: Receipt }>(`${address}/receipt?${new URLSearchParams(idempotency)}`)).receipt,
  };
}

async function fetched(name: string, query = ''): Promise<SharedFile> {
  const address = `shared-files/${encodeURIComponent(name)}`;
  return {
    ...(await unpackShared(await bytesAt(`${address}/data${query}`))),
    forChange: async () => unpackChangeable(await bytesAt(`${address}/records`), originAt(address)),
    log: async () => unpackShared(await bytesAt(`${address}/log`)),
  };
}

/** The editors still need its fields. Every report on it says that it has no records. */
async function withoutRecords(name: string, { message }: Diagnostic): Promise<DataFile> {
  const file = await fetched(name, '?empty=true');
  const notice = warning(
    FIELDS_ONLY,
    `${message} This page has only the fields of ${name}: run the report on the server.`,
  );
  const read: DataFile['read'] = async (...request) => {
    const records = await file.read(...request);
    return { ...records, warnings: [notice, ...records.warnings] };
  };
  return { ...file, read };
}

export async function pageShared(name: string, hasServer: boolean): Promise<DataFile> {
  if (!hasServer) throw fault('no-server', NO_SERVER);
  try {
    return await fetched(name);
  } catch (thrown) {
    const [refusal] = thrown instanceof FanfoldError ? thrown.diagnostics : [];
    if (refusal?.code === FORBIDDEN) return withoutRecords(name, refusal);
    if (refusal?.code === 'signed-out') throw fault(refusal.code, `Sign in again to read ${name}.`);
    throw thrown;
  }
}
