import { packShared } from '../../../datasets/index.ts';
import type { Means } from '../../workers/errands.ts';
import { filesOf } from '../files-of.ts';

type Lent = Pick<Means, 'access'>;

export async function pack({ name }: { name: string }, lent: Lent): Promise<Blob> {
  return new Blob([(await filesOf(lent).pack(name)) as Uint8Array<ArrayBuffer>]);
}

/** In the form in which the page gets a shared file. */
export async function packLog({ name }: { name: string }, lent: Lent): Promise<Blob> {
  return new Blob([(await packShared(await filesOf(lent).openLog(name))) as Uint8Array<ArrayBuffer>]);
}
