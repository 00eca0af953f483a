import { database, newId } from './database.ts';

const CHUNK_BYTES = 2 ** 22;

/** Data that this tab has been given or has loaded. It stays usable even if it could not be stored. */
const held = new Map<string, Promise<Blob | undefined>>();

/** Takes data into this tab, and returns its id. */
export function holdData(blob: Blob): string {
  const id = newId();
  held.set(id, Promise.resolve(blob));
  return id;
}

const OFFERED = 'server:';

/** Data that a library has. It is fetched once it is needed, and never stored. */
const offered = new Map<string, { readonly fetchData: (hash: string) => Promise<Blob>; blob?: Promise<Blob> }>();

export function offeredId(hash: string): string {
  return OFFERED + hash;
}

export function isOffered(id: string): boolean {
  return id.startsWith(OFFERED);
}

export function hashOf(id: string): string {
  return id.slice(OFFERED.length);
}

/** Without `fetchData`, the server does not give it out. */
export function offerData(id: string, fetchData?: (hash: string) => Promise<Blob>): void {
  if (fetchData) offered.set(id, Object.assign(offered.get(id) ?? {}, { fetchData }));
  else offered.delete(id);
}

function fetchOffered(id: string): Promise<Blob> | undefined {
  const offer = offered.get(id);
  if (offer && !offer.blob) (offer.blob = offer.fetchData(hashOf(id))).catch(() => (offer.blob = undefined));
  return offer?.blob;
}

async function readStored(id: string): Promise<Blob | undefined> {
  const stored = await database.data.get(id);
  if (!stored) return undefined;
  const parts: Blob[] = [];
  for (let index = 0; index * CHUNK_BYTES < stored.size; index++) {
    const chunk = await database.chunks.get([id, index]);
    if (!chunk) return undefined;
    parts.push(new Blob([chunk.bytes]));
  }
  return new Blob(parts);
}

export async function loadData(id: string): Promise<Blob | undefined> {
  if (isOffered(id)) return fetchOffered(id);
  const blob = held.get(id) ?? readStored(id);
  held.set(id, blob);
  // It may yet be on its way from another tab.
  if (!(await blob.catch(() => undefined))) held.delete(id);
  return blob;
}

/** Stores held data, unless it is stored already. A part that was written before a failure is removed. */
export async function storeData(id: string): Promise<void> {
  const blob = (await database.data.get(id)) ? undefined : await held.get(id);
  if (!blob) return;
  try {
    for (let index = 0; index * CHUNK_BYTES < blob.size; index++) {
      const bytes = await blob.slice(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES).arrayBuffer();
      await database.chunks.put({ data: id, index, bytes });
    }
    await database.data.put({ id, size: blob.size });
  } catch (thrown) {
    await database.chunks.where({ data: id }).delete();
    throw thrown;
  }
}

/** A picked file is only a handle, and is lost if it changes on disk. This is a copy of it. */
export function copyOf(file: Blob): Promise<Blob> {
  return new Response(file.stream()).blob();
}
