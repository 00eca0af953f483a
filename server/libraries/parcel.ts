import { type Diagnostic } from '../../core/index.ts';
import { type Data } from './version-rows.ts';

/** A notebook that is on its way into a library. */
export interface Parcel {
  readonly text: string;
  readonly data: Data;
  /** The attachments that have come with it, by hash. The others are in the store. */
  readonly uploads: ReadonlyMap<string, Uint8Array>;
  readonly warnings: readonly Diagnostic[];
}

const LENGTH_BYTES = 4;

/** An errand gives one run of bytes: the length of the JSON, the JSON, and then each upload. */
export function wrapParcel({ uploads, ...rest }: Parcel): Blob {
  const sizes = Array.from(uploads, ([hash, bytes]) => [hash, bytes.length]);
  const json = new TextEncoder().encode(JSON.stringify({ ...rest, sizes }));
  return new Blob([Uint32Array.of(json.length), json, ...(uploads.values() as Iterable<Uint8Array<ArrayBuffer>>)]);
}

export function unwrapParcel(buffer: ArrayBuffer): Parcel {
  let at = LENGTH_BYTES;
  const next = (size: number): Uint8Array => new Uint8Array(buffer, (at += size) - size, size);
  const json = new TextDecoder().decode(next(new Uint32Array(buffer, 0, 1)[0]));
  const { sizes, ...rest } = JSON.parse(json) as Omit<Parcel, 'uploads'> & { sizes: [string, number][] };
  return { ...rest, uploads: new Map(sizes.map(([hash, size]) => [hash, next(size)])) };
}
