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
