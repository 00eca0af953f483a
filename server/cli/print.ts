import { fault } from '../../core/index.ts';
import { codeOf, reasonOf } from '../files/read-file.ts';

/** Writes to standard output and waits until that is done. False if a reader such as `head` has seen enough. */
export async function print(chunk: string | Uint8Array): Promise<boolean> {
  const failure = await new Promise((resolve) => process.stdout.write(chunk, resolve));
  if (!failure) return true;
  if (codeOf(failure) === 'EPIPE' || codeOf(process.stdout.errored) === 'EPIPE') return false;
  throw fault('unwritable-file', `Cannot write the output: ${reasonOf(failure)}.`);
}
