import { type NamedBytes } from '../catalog.ts';
import type { Bundle } from './bundle.ts';

export function isBundle({ bytes }: NamedBytes): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04';
}

/** `unpackBundle`, for a caller that should load the zip library only when it meets a bundle. */
export async function openBundle(file: NamedBytes): Promise<Bundle> {
  return (await import('./bundle.ts')).unpackBundle(file);
}
