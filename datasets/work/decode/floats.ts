import { singlePrecision } from '../../../core/index.ts';

/** Reads a float of 4 or 8 bytes. IBM's has a sign, seven bits for a power of 16, and a fraction. */
export function floatReader(bytes: Uint8Array, size: number, ibm: boolean, little: boolean): (at: number) => number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!ibm)
    return (at) => (size === 4 ? singlePrecision(view.getFloat32(at, little)) : view.getFloat64(at, little)) + 0;
  return (at) => {
    const high = view.getUint32(at);
    const fraction = (high & 0xffffff) / 2 ** 24 + (size === 8 ? view.getUint32(at + 4) / 2 ** 56 : 0);
    const value = (high >>> 31 ? 0 - fraction : fraction) * 16 ** (((high >>> 24) & 0x7f) - 64);
    return size === 4 ? singlePrecision(value) : value;
  };
}

/** An IBM float other than zero never starts its fraction with a zero digit. */
export function cannotBeIbm(bytes: Uint8Array, at: number): boolean {
  return bytes[at + 1] < 0x10 && (bytes[at] & 0x7f) !== 0;
}
