import { type Choice } from '../controls/form.ts';
import { type Keys } from '../document/draft.ts';
import type { FileOutcome } from '../engine/outcomes.ts';

/** A key that overrules a guess about how a file is read. */
export interface Guess {
  readonly key: string;
  readonly label: string;
  /** Missing for a key whose value is typed. */
  readonly choices?: readonly Choice[];
  /** It applies wherever this other key is detected, though it is itself reported only if it is needed. */
  readonly goesWith?: string;
}

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'windows-1250', 'windows-1251', 'macintosh'];

// prettier-ignore
const GUESSES: readonly Guess[] = [
  { key: 'table', label: 'Table' },
  { key: 'sheet', label: 'Sheet' },
  { key: 'range', label: 'Range', goesWith: 'sheet' },
  { key: 'delimiter', label: 'Delimiter', choices: [[',', 'Comma'], [';', 'Semicolon'], ['tab', 'Tab'], ['|', 'Bar']] },
  { key: 'encoding', label: 'Encoding', choices: ENCODINGS.map((name) => [name, name]) },
  { key: 'header', label: 'First line', choices: [['true', 'Names the fields'], ['false', 'Is a record']] },
  { key: 'skip', label: 'Lines to skip', goesWith: 'header' },
  { key: 'footer', label: 'Lines to skip at the end', goesWith: 'header' },
  { key: 'decimal', label: 'Numbers', goesWith: 'type', choices: [['.', '1234.50'], [',', '1.234,50']] },
  {
    key: 'dates', label: 'Dates', goesWith: 'type',
    choices: [['iso', 'Year, month, day'], ['dmy', 'Day, month, year'], ['mdy', 'Month, day, year']],
  },
];

/** The guesses that apply to a file, with the values that it offers. Of one that does not open, any may be wrong. */
export function guessesOf(keys: Keys, found: FileOutcome['found']): Guess[] {
  const { detected = {}, choices = {} } = found ?? {};
  return GUESSES.filter(
    ({ key, goesWith = key }) => !found || key in detected || goesWith in detected || key in choices || key in keys,
  ).map((guess) =>
    guess.key in choices && guess.key !== 'range'
      ? { ...guess, choices: choices[guess.key].map((value) => [value, value]) }
      : guess,
  );
}

/** A value in the words of its choice. */
export function valueInWords({ choices }: Guess, value: unknown): string {
  return choices?.find(([each]) => each === String(value))?.[1] ?? String(value);
}
