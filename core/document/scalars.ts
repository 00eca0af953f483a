// Every scalar arrives as the text that was typed, and its key decides what it means. The `meta`
// of each type tells editors, which see YAML's own types, what to allow.
import * as z from 'zod';
import { advice, nearest } from '../diagnostics/wording.ts';
import { FORMAT_HELP, parseFormat } from '../values/format.ts';

export interface Refusal {
  readonly problem: string;
  readonly fix?: string;
  /** The diagnostic's code, if not `bad-value`. */
  readonly code?: string;
  /** The text must not be repeated in the message. */
  readonly secret?: boolean;
}

function isRefusal(read: unknown): read is Refusal {
  return typeof read === 'object' && read !== null && 'problem' in read;
}

/** A scalar that `read` turns into a value, or refuses with the end of a sentence that starts with the text. */
export function scalar<T>(read: (text: string) => T, meta: z.GlobalMeta = {}): z.ZodType<Exclude<T, Refusal>, string> {
  const convert = (text: string, context: z.RefinementCtx): Exclude<T, Refusal> => {
    const value = read(text);
    if (!isRefusal(value)) return value as Exclude<T, Refusal>;
    context.addIssue({
      code: 'custom',
      message: value.problem,
      params: { fix: value.fix, code: value.code, secret: value.secret },
    });
    return z.NEVER;
  };
  return z.string().transform(convert).meta(meta);
}

export const text = z.string().meta({ type: ['string', 'number', 'boolean'] });

export const name = scalar((typed) => (typed.trim() ? typed : { problem: 'is blank, but a name is needed.' }), {
  type: ['string', 'number'],
});

export const flag = scalar(
  (typed) => {
    if (/^(true|false)$/i.test(typed)) return typed.length === 4;
    return { problem: 'is neither true nor false.', fix: /^[yt1]|^on$/i.test(typed) ? 'true' : 'false' };
  },
  { type: 'boolean' },
);

export function whole(minimum: number, maximum = 1_000_000_000): z.ZodType<number, string> {
  const range = maximum < 1_000_000_000 ? `from ${minimum} to ${maximum}` : `of ${minimum} or more`;
  return scalar(
    (typed) => {
      const value = /^\d+$/.test(typed) ? Number(typed) : NaN;
      return value >= minimum && value <= maximum ? value : { problem: `is not a whole number ${range}.` };
    },
    { type: 'integer', minimum, maximum },
  );
}

export function choose<T extends string>(typed: string, choices: readonly T[], noun: string): T | Refusal {
  const found = choices.find((each) => each.toUpperCase() === typed.toUpperCase());
  const fix = found ?? nearest(typed, choices);
  return found ?? { problem: `is not ${noun}.${advice(fix, choices)}`, fix };
}

export function choice<const T extends string>(choices: readonly T[], noun: string): z.ZodType<T, string> {
  return scalar((typed): T | Refusal => choose(typed, choices, noun), { enum: [...choices] });
}

const LIKELY_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^(text|str|char|varchar|alpha)/i, 'A'],
  [/^(time|datetime)/i, 'T'],
  [/^d(ate|\d)/i, 'D'],
  [/^(int|i$)/i, 'I4'],
  [/^(float|double|real|f$)/i, 'F8'],
  [/^(num|dec|money|n$)/i, 'N9.2'],
];

export const format = scalar((typed) => {
  const fix = LIKELY_FORMATS.find(([pattern]) => pattern.test(typed))?.[1];
  return parseFormat(typed) ?? { problem: `is not a format.${fix ? ` Did you mean ${fix}?` : ''} ${FORMAT_HELP}`, fix };
});
