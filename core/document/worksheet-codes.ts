import { listed } from '../diagnostics/wording.ts';
import { readSubscripts, subscriptProblem } from '../language/subscripts.ts';
import { type Subscript } from '../language/syntax.ts';
import { type Refusal } from './scalars.ts';

export const SYSTEM_FUNCTIONS = ['CNT', 'SUM', 'TOT', 'AVG', 'MIN', 'MAX', 'NCNT', 'NAVG', 'NMIN', 'OLD'] as const;
export type SystemFunction = (typeof SYSTEM_FUNCTIONS)[number];

/** Where a field prints: `2`, `2B` (stacked in column 2), or `T1` (a line of its own). */
export interface Sequence {
  readonly ownLine: boolean;
  readonly number: number;
  /** 0 for A, or for no letter. */
  readonly stack: number;
}

export interface SortCode {
  readonly control: boolean;
  readonly descending: boolean;
  readonly level: number;
}

export const PERIODS = ['year', 'quarter', 'month', 'week', 'day'] as const;
export type BreakOn = number | (typeof PERIODS)[number];

export function readSequence(typed: string): Sequence | Refusal {
  const match = /^(?:T(\d{1,6})|(\d{1,6})([A-Z])?)$/.exec(typed.trim().toUpperCase()) as (string | undefined)[] | null;
  const number = Number(match?.[1] ?? match?.[2]);
  if (!match || number < 1) {
    return {
      problem:
        'is not a place in the report. Write a column such as 1, a stacked one such as 2A, or T1 for a line of its own.',
    };
  }
  return { ownLine: match[1] !== undefined, number, stack: (match[3] ?? 'A').charCodeAt(0) - 65 };
}

export function readSortCode(typed: string): SortCode | Refusal {
  const code = typed.trim().toUpperCase();
  const match = /^([SC])([AD]?)(\d{1,6})$/.exec(code);
  if (match && Number(match[3]) >= 1)
    return { control: match[1] === 'C', descending: match[2] === 'D', level: Number(match[3]) };
  const fix =
    (code.startsWith('C') ? 'C' : 'S') + (code.includes('D') ? 'D' : '') + (Number(/\d+/.exec(code)?.[0]) || 1);
  const problem = `is not a sort code. Write S (sort) or C (sort and break), then D for descending, then the level. Did you mean ${fix}?`;
  return { problem, fix };
}

export function readBreakOn(typed: string): BreakOn | Refusal {
  if (/^[1-9]\d{0,5}$/.test(typed)) return Number(typed);
  const period = PERIODS.find((each) => each === typed.toLowerCase());
  return period ?? { problem: `is neither a number of characters nor one of ${PERIODS.join(', ')}.` };
}

/** `3` is the first three, `2:4` a range and `*` all; a comma starts the second dimension. */
export function readOccurrences(typed: string): Subscript[] | Refusal {
  const subscripts = readSubscripts(
    typed
      .split(',')
      .map((part) => (/^\s*\d+\s*$/.test(part) ? `1:${part}` : part))
      .join(),
  );
  if (!subscripts) return { problem: 'is no choice of occurrences. Write 3 (the first three), 2:4, or * (all).' };
  const problem = subscripts.map(subscriptProblem).find(Boolean);
  return problem ? { problem } : subscripts;
}

/** A field's part in one calculation of interfield arithmetic. */
export interface Arithmetic {
  readonly operator: '+' | '-' | '*' | '/' | '=';
  readonly calculation: number;
}

/** Such as `+=`, or `+1*2` for a field in two calculations. */
export function readArithmetic(typed: string): Arithmetic[] | Refusal {
  const code = typed.replace(/\s/g, '');
  if (!/^([-+*/=]\d{0,3})+$/.test(code))
    return {
      problem: 'is not interfield arithmetic. Write +, -, *, / or =, each with the number of its calculation: +1*2.',
    };
  return Array.from(code.matchAll(/(\D)(\d*)/g), ([, operator, number]) => ({
    operator: operator as Arithmetic['operator'],
    calculation: Number(number),
  }));
}

/** Lookups, calculation, logic, interfield arithmetic, sort and update, in their usual order. */
export const USUAL_SEQUENCE = 'FCLASU';

export function readProcessingSequence(typed: string): string | Refusal {
  const letters = [...typed.replace(/[\s,]/g, '').toUpperCase()];
  const stranger = letters.find((letter) => !USUAL_SEQUENCE.includes(letter));
  const twice = letters.find((letter, i) => letters.indexOf(letter) < i);
  const missing = [...USUAL_SEQUENCE].filter((letter) => !letters.includes(letter));
  if (!stranger && !twice && !missing.length) return letters.join('');
  const fault = stranger
    ? `has ${stranger}, which is no stage`
    : twice
      ? `has ${twice} twice`
      : `lacks ${listed(missing, 'and')}`;
  const fix = [...new Set([...letters.filter((letter) => USUAL_SEQUENCE.includes(letter)), ...missing])].join('');
  const stages = 'F (lookups), C (calculation), L (logic), A (interfield arithmetic), S (sort) and U (update)';
  return { problem: `${fault}. A processing sequence has each of ${stages} once. Did you mean ${fix}?`, fix };
}
