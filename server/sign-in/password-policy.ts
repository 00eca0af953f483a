import { refused } from '../rights/refused.ts';
import { keyOf } from '../store/names.ts';

const SHORTEST = 12;
const LONGEST = 1000;
/** What must be left of a password without the parts that anyone would try. */
const LEAST_OWN = 5;
const TRIED_FIRST = /fanfold|p[a@]ssw[o0]r[dt]|admin(istrator)?|welcome|letmein|changeme|iloveyou/g;
const ROWS = [
  '01234567890',
  'abcdefghijklmnopqrstuvwxyz',
  'qwertyuiop',
  'qwertzuiop',
  'asdfghjkl',
  'zxcvbnm',
  '1q2w3e4r5t6y7u8i9o0p',
  '1qaz2wsx3edc4rfv',
];
/** Four neighbours or more along a row, either way. The longest come first. */
const RUNS = new RegExp(
  ROWS.flatMap((row) => [row, Array.from(row).reverse().join('')])
    .flatMap((row) => Array.from(row, (_, from) => Array.from(row, (__, to) => row.slice(from, to + 1))).flat())
    .filter((run) => run.length >= 4)
    .sort((one, other) => other.length - one.length)
    .join('|'),
  'g',
);

function flaw(password: string, user: string): string | undefined {
  const { length } = Array.from(password.normalize('NFC'));
  if (length < SHORTEST) return `A password needs at least ${SHORTEST} characters, and this one has ${length}.`;
  if (length > LONGEST) return `A password can have at most ${LONGEST} characters.`;
  const own = keyOf(password)
    .replaceAll(keyOf(user), '')
    .replace(TRIED_FIRST, '')
    .replace(RUNS, '')
    .replace(/(.+?)\1+/gsu, '$1');
  if (Array.from(own).length >= LEAST_OWN) return undefined;
  return 'This password is easy to guess: it is little more than the user name, a common word, a row of keys or a repetition. Try a few unrelated words.';
}

/** Length counts, and kinds of characters do not. */
export function checkPolicy(password: string, user: string): void {
  const found = flaw(password, user);
  if (found) throw refused('malformed', 'weak-password', found);
}
