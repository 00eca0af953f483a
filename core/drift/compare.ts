import { type Field } from '../columns/catalog.ts';
import { gatherValues } from '../columns/occurrences.ts';
import { type Column } from '../columns/store.ts';
import { TENTHS_PER_DAY } from '../values/calendar.ts';
import { decimalsOf, digitsOf, type Format, formatName, isNumeric, kindOf } from '../values/format.ts';
import { type Memory } from './memory.ts';

export interface ReadField {
  readonly field: Field;
  readonly column: Column;
}

export interface Retyping {
  readonly impact: 'may-change-results' | 'harmless';
  /** A sentence on what follows from it. */
  readonly reason: string;
}

function risky(reason: string): Retyping {
  return { impact: 'may-change-results', reason };
}

function hasTimeOfDay({ field, column }: ReadField): boolean {
  const { values } = gatherValues(column, field.format).vector;
  for (const tenths of values) if (Number(tenths) % TENTHS_PER_DAY) return true;
  return false;
}

/** Characters, or digits before the point. */
function room(format: Format): number {
  if (format.type === 'A') return format.length ?? Infinity;
  return kindOf(format) === 'exact' ? digitsOf(format) : 'bytes' in format ? format.bytes : 0;
}

function otherKind(was: Format, now: ReadField): Retyping | undefined {
  const { format, origin, textBecause } = now.field;
  if (was.type === 'T' && format.type === 'D')
    return origin === 'inferred' ? undefined : risky('It has lost its times of day.');
  if (was.type === 'D' && format.type === 'T')
    return hasTimeOfDay(now) ? risky('It has times of day now, so one day is no longer one value.') : undefined;
  if (format.type === 'A')
    return risky(`It sorts and compares as text now${textBecause ? `, because of ${textBecause}` : ''}.`);
  if (was.type === 'A' && isNumeric(format))
    return risky('It sorts and compares as numbers now, and may have lost leading zeros.');
  if (isNumeric(was) && isNumeric(format))
    return risky(format.type === 'F' ? 'Its numbers are no longer exact.' : 'It is no longer floating point.');
  return risky('It sorts, compares and prints differently now.');
}

/** Undefined if the field is as it was, or its format only follows this month's values. */
export function retypingOf(memory: Memory, now: ReadField, assigned: boolean): Retyping | undefined {
  const [was, { format, origin, dimensions = 0 }] = [memory.format, now.field];
  if (!was || origin === 'unknown') return undefined;
  if (dimensions !== memory.dimensions)
    return risky(`A record can have ${dimensions > memory.dimensions ? 'more' : 'fewer'} values of it now.`);
  if (kindOf(was) !== kindOf(format)) return otherKind(was, now);
  if (assigned && decimalsOf(was) !== decimalsOf(format))
    return risky(`What is assigned to it keeps ${decimalsOf(format) < decimalsOf(was) ? 'fewer' : 'more'} decimals.`);
  const followsData = origin === 'inferred' && was.type === format.type && (was.type === 'A' || was.type === 'N');
  if (followsData || formatName(was) === formatName(format)) return undefined;
  if (decimalsOf(format) < decimalsOf(was)) return risky('Its values have fewer decimals.');
  if (assigned && room(format) < room(was)) return risky('What is assigned to it may no longer fit.');
  return { impact: 'harmless', reason: 'It holds the same kind of values.' };
}
