import { type DataFile, fault, type FileSpec } from '../../core/index.ts';
import { withDeclared } from '../fields/declared.ts';
import { type UserFiles } from './user-files.ts';

/** The file that a notebook's `userFile` names, or its log. */
export async function openUserFile(
  name: string,
  spec: FileSpec,
  files?: Pick<UserFiles, 'open' | 'openLog'>,
): Promise<DataFile> {
  if (!files) {
    const message = `${name} is a user file, and there are none here. Give the command --home, or supply the file with the run.`;
    throw fault('no-user-files', message, { path: ['userFile'] });
  }
  const file = withDeclared(await (spec.log ? files.openLog(name) : files.open(name)), spec);
  const { forChange } = file;
  return { ...file, forChange: forChange && (async () => withDeclared(await forChange(), spec)) };
}
