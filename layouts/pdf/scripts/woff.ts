import { unzlibSync } from 'fflate';
import { sfnt, viewOf } from '../sfnt.ts';

const WOFF = 0x774f4646;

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
