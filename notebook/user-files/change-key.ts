import { nameKey } from '../../core/index.ts';
import { ownName } from './shapes.ts';

/** A notebook's file, by the key that names it. */
export interface ChangedFile {
  readonly userFile?: string;
  readonly shared?: string;
}

/** `OWNER/NAME` may be the user's own `NAME`, so the owner does not count. */
export function changeKey({ userFile, shared = '' }: ChangedFile): string {
  return userFile === undefined ? `shared ${nameKey(shared)}` : `user ${nameKey(ownName(userFile))}`;
}
