// What the page has packed. None of it is trusted.
import { type Applied, type Applying, type Delivery } from '../../../core/index.ts';
import { unpackChange, unpackDelivery, type UserFileInfo, type UserFiles } from '../../../datasets/index.ts';
import type { Means } from '../../workers/errands.ts';
import { filesOf } from '../files-of.ts';
import { applyingOf, type Asking, type WriteMode } from '../outcome.ts';

type Sent = Pick<Means, 'access'> & { readonly body: Uint8Array };

export function deliverTo(
  files: UserFiles,
  name: string,
  mode: WriteMode,
  delivery: Delivery,
  applying: Applying,
): Promise<Applied> {
  return mode === 'create' ? files.create(name, delivery, applying) : files.write(name, mode, delivery, applying);
}

export function write(
  { name, mode, asking }: { name: string; mode: WriteMode; asking: Asking },
  sent: Sent,
): Promise<Applied> {
  return deliverTo(filesOf(sent), name, mode, unpackDelivery(sent.body), applyingOf(asking, { name, mode }, sent.body));
}

export function change({ name, asking }: { name: string; asking: Asking }, sent: Sent): Promise<Applied> {
  return filesOf(sent).apply(name, unpackChange(sent.body), applyingOf(asking, { name }, sent.body));
}

export function unpack({ name }: { name: string }, sent: Sent): Promise<UserFileInfo> {
  return filesOf(sent).unpack(name, sent.body);
}
