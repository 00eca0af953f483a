import { quoted } from '../../core/index.ts';
import { refused } from '../rights/refused.ts';

const MAX_LENGTH = 100;
const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]*$/u;

/** Names that differ only in case, or in how a letter is encoded, are the same name. */
export function keyOf(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}

/** A new name for a `what`, such as a library. It is safe in a path, a URL and a command. */
export function checkedName(what: string, typed: string): string {
  const name = typed.normalize('NFC');
  if (NAME.test(name) && name.length <= MAX_LENGTH && !name.endsWith('.')) return name;
  throw refused(
    'malformed',
    'bad-name',
    `${quoted(typed)} cannot be the name of a ${what}. Start with a letter or a digit, and go on with those or . _ - + @, up to ${MAX_LENGTH} in all.`,
  );
}
