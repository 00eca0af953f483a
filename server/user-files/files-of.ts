import { shelvedFiles, type UserFiles } from '../../datasets/index.ts';
import type { Access } from '../runs/access.ts';
import { shelfBehind } from './lent-shelf.ts';

/** The user's files, in a worker or on the command line. */
export function filesOf({ access }: { readonly access: Pick<Access, 'shelf'> }): UserFiles {
  return shelvedFiles(shelfBehind(access.shelf));
}
