import type { UserFileInfo } from '../../../datasets/index.ts';
import type { Means } from '../../workers/errands.ts';
import { filesOf } from '../files-of.ts';
import { type About } from '../shapes.ts';

export interface Tending extends About {
  readonly action: 'describe' | 'undo' | 'clear' | 'delete' | 'retrieve';
  readonly forGood?: boolean;
  readonly revision?: string;
}

/** Gives the file as it is afterwards, unless it is gone for good. */
export async function tend(
  tending: Tending & { name: string },
  lent: Pick<Means, 'access'>,
): Promise<UserFileInfo | undefined> {
  const [files, { name, action, forGood, revision, description, expires }] = [filesOf(lent), tending];
  if (action === 'describe') return files.describe(name, { description, expires });
  if (action === 'undo') return files.undo(name, revision);
  if (action === 'clear') return files.clear(name, { forGood });
  if (action === 'retrieve') return files.retrieve(name);
  await files.delete(name, { forGood, revision });
  return (await lent.access.shelf('find', name)) && files.info(name);
}
