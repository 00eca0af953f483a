// Columns that only the notebook can say how to read.
import { type Dictionary } from '../../core/index.ts';
import { numberGuess, sharedFormat, timeGuess } from './infer.ts';
import { isEmptyMark, mayGroupThousands, type Spelling } from './spelling.ts';

export interface Doubt {
  /** The key that settles it. */
  readonly key: 'decimal' | 'dates';
  /** A text that shows it. */
  readonly code: number;
  /** Worded to follow that text and "which". */
  readonly problem: string;
}

/** Set if the column has points, and every one of them could as well group thousands. */
export function pointDoubt(dictionary: Dictionary, { pointInDoubt }: Spelling): Doubt | undefined {
  let first: number | undefined;
  for (let code = 1; pointInDoubt && code < dictionary.size; code++) {
    const text = dictionary.text(code).trim();
    if (mayGroupThousands(text)) first ??= code;
    else if (!/^[+-]?\d+$/.test(text) && !isEmptyMark(text)) return undefined;
  }
  const problem = 'may have a point between thousands. Set decimal to "," if so, or else to "."';
  return first === undefined ? undefined : { key: 'decimal', code: first, problem };
}

/** Set if a column of text would be numbers or dates under a key that the notebook leaves out. */
export function spellingDoubt(dictionary: Dictionary, { decimal, dates }: Spelling): Doubt | undefined {
  const shownBy = (sign: RegExp, key: Doubt['key'], problem: string): Doubt | undefined => {
    const code = dictionary.texts.findIndex((text) => sign.test(text));
    return code < 0 ? undefined : { key, code, problem };
  };
  if (!decimal && sharedFormat(dictionary, [numberGuess({ decimal: ',' })]).format)
    return shownBy(
      /,|\..*\./,
      'decimal',
      'is a number only if the comma is the decimal mark. If it is, set decimal to ","',
    );
  const orders = (['dmy', 'mdy'] as const).filter(
    (order) => !dates && sharedFormat(dictionary, [timeGuess({ dates: order })]).format,
  );
  const problem = `is a date only if the order of day and month is given. Set dates to ${orders.join(' or ')}`;
  return orders.length ? shownBy(/^\s*\d\d?[-/.]/, 'dates', problem) : undefined;
}
