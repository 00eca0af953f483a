import * as z from 'zod';
import { type NamedBytes } from '../../../datasets/index.ts';
import { badRequest, formParts } from '../../workers/form-parts.ts';
import { type Data } from '../version-rows.ts';

export interface Upload {
  /** A notebook file or a bundle. */
  readonly notebook: NamedBytes;
  readonly byPath: ReadonlyMap<string, Uint8Array>;
  readonly byFile: ReadonlyMap<string, Uint8Array>;
  /** The stored attachments to keep, if the request says which. */
  readonly kept?: Data;
}

function keptIn(bytes: Uint8Array): Data {
  try {
    const given: unknown = JSON.parse(new TextDecoder().decode(bytes));
    z.record(z.string(), z.string()).parse(given);
    return given as Data;
  } catch {
    throw badRequest('The part data must be JSON that gives the SHA-256 for each path: {"orders.csv": "9f86…"}.');
  }
}

function decoded(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    throw badRequest(`The path in the part data.${key} is not percent-encoded. Write % itself as %25.`);
  }
}

async function partsOf(body: Uint8Array<ArrayBuffer>, contentType: string): Promise<Map<string, Uint8Array>> {
  const parts = await formParts(body, contentType, {
    has: (key) => /^(notebook|data|(data|file)\..+)$/s.test(key),
    words: 'notebook, file.NAME, data.PATH and data',
  });
  if (!parts) return new Map(body.length ? [['notebook', body]] : []);
  return new Map([...parts].map(([key, { bytes }]) => [key, bytes]));
}

/** `name` is what diagnostics call the notebook. */
export async function readUpload(body: Uint8Array<ArrayBuffer>, contentType: string, name: string): Promise<Upload> {
  const parts = await partsOf(body, contentType);
  const [bytes, kept] = [parts.get('notebook'), parts.get('data')];
  if (!bytes) throw badRequest('Send a notebook as the body, or as the part named notebook of a multipart form.');
  const after = (prefix: string, spelling: (rest: string) => string): Map<string, Uint8Array> =>
    new Map(
      [...parts].flatMap(([key, part]) => (key.startsWith(prefix) ? [[spelling(key.slice(prefix.length)), part]] : [])),
    );
  return {
    notebook: { name, bytes },
    byPath: after('data.', decoded),
    byFile: after('file.', String),
    kept: kept && keptIn(kept),
  };
}
