import { readFileSync } from 'node:fs';
import { fault } from '../../core/index.ts';
import { reasonOf } from './read-file.ts';

/** The secret in the file that a flag or a variable names, without the line end that an editor adds. */
export function secretIn(path: string, namedBy: string): string {
  let secret: string;
  try {
    secret = readFileSync(path, 'utf8').trim();
  } catch (thrown) {
    // Not the path: someone may have put the secret itself there.
    throw fault('bad-value', `Cannot read the file that ${namedBy} names: ${reasonOf(thrown)}.`);
  }
  if (!secret) throw fault('bad-value', `The file that ${namedBy} names is empty.`);
  return secret;
}
