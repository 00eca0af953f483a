// The container that TrueType and OpenType files share.
import { unzlibSync } from 'fflate';

const [TRUETYPE, WOFF] = [0x00010000, 0x774f4646];

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A font file of these tables, which come in the order of their tags. */
export function sfnt(tables: readonly (readonly [tag: string, bytes: Uint8Array])[], flavour = TRUETYPE): Uint8Array {
  const padded = (length: number): number => (length + 3) & ~3;
  let offset = 12 + 16 * tables.length;
  const file = new Uint8Array(tables.reduce((size, [, bytes]) => size + padded(bytes.length), offset));
  const [view, power] = [viewOf(file), Math.floor(Math.log2(tables.length))];
  view.setUint32(0, flavour);
  [tables.length, 16 << power, power, 16 * tables.length - (16 << power)].forEach((n, i) =>
    view.setUint16(4 + 2 * i, n),
  );
  tables.forEach(([tag, bytes], i) => {
    file.set(new TextEncoder().encode(tag), 12 + 16 * i);
    file.set(bytes, offset);
    let checksum = 0;
    for (let at = 0; at < bytes.length; at += 4) checksum = (checksum + view.getUint32(offset + at)) >>> 0;
    [checksum, offset, bytes.length].forEach((n, field) => view.setUint32(16 + 16 * i + 4 * field, n));
    offset += padded(bytes.length);
  });
  return file;
}

/** HarfBuzz reads no WOFF, which is the same tables, each perhaps compressed. Any other file is returned as it is. */
export function unwrapped(file: Uint8Array): Uint8Array {
  const view = viewOf(file);
  if (view.getUint32(0) !== WOFF) return file;
  const tables = Array.from({ length: view.getUint16(12) }, (_, i) => {
    const at = 44 + 20 * i;
    const [offset, stored, length] = [4, 8, 12].map((field) => view.getUint32(at + field));
    const bytes = file.subarray(offset, offset + stored);
    return [String.fromCharCode(...file.subarray(at, at + 4)), stored < length ? unzlibSync(bytes) : bytes] as const;
  });
  return sfnt(tables, view.getUint32(4));
}
