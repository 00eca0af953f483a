// The values that a spreadsheet cannot hold as they are.
import {
  counted,
  dayNumber,
  type Diagnostic,
  kindOf,
  quoted,
  type ResultField,
  TENTHS_PER_DAY,
  type Values,
  warning,
} from '../../../core/index.ts';
import { cut } from './xml.ts';

export const MAX_TEXT_LENGTH = 32_767;

/** Excel takes 1900 for a leap year and other programs do not, so they agree on day numbers only from here. */
const FIRST_SAFE_DAY = dayNumber(1900, 3, 1);

const MISFITS = {
  number: ['xlsx-number', "beyond a spreadsheet's numbers, which have 15 digits, written as text"],
  date: ['xlsx-date', 'before March 1900, written as text'],
  text: ['xlsx-text', 'longer than the 32,767 characters of a cell, cut there'],
} as const;

export type Misfit = keyof typeof MISFITS;

/** Tells whether the number, date or time at an index must be written as text. */
export function misfitTest({ vector: { values }, format }: Values): (index: number) => boolean {
  const kind = kindOf(format);
  return (index) => {
    const value = Number(values[index]);
    if (kind === 'date') return value < FIRST_SAFE_DAY;
    if (kind === 'time') return value >= TENTHS_PER_DAY && value < FIRST_SAFE_DAY * TENTHS_PER_DAY;
    const size = Math.abs(value);
    if (kind === 'float') return size >= 1e308 || (size > 0 && size < 2.3e-308);
    return size >= 1e15 && String(values[index]).replace(/^-|0+$/g, '').length > 15;
  };
}

/** Counts them by field, for one warning each. */
export class Misfits {
  private readonly found = new Map<string, { misfit: Misfit; owner: Owner; first: string; count: number }>();

  add(misfit: Misfit, owner: Owner, text: () => string): void {
    const key = `${misfit} ${owner.name}`;
    const entry = this.found.get(key) ?? { misfit, owner, first: text(), count: 0 };
    this.found.set(key, entry);
    entry.count++;
  }

  /** As much of a text as a cell holds. */
  fitted(text: string, owner: Owner): string {
    if (text.length > MAX_TEXT_LENGTH) this.add('text', owner, () => text);
    return cut(text, MAX_TEXT_LENGTH);
  }

  warnings(): Diagnostic[] {
    return Array.from(this.found.values(), ({ misfit, owner, first, count }) => {
      const [code, what] = MISFITS[misfit];
      const example = `${count > 1 ? '; the first is' : ':'} ${misfit === 'text' ? quoted(first) : first}`;
      return warning(code, `${owner.name} has ${counted(count, 'value')} ${what}${example}.`, { path: owner.path });
    });
  }
}

type Owner = Pick<ResultField, 'name' | 'path'>;
