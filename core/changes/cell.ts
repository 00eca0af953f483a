import { type Diagnostic, error } from '../diagnostics/diagnostic.ts';
import { advice, counted, grouped, nearest, quoted } from '../diagnostics/wording.ts';
import { type Frame } from '../engine/frame.ts';
import { named } from '../language/names.ts';
import { type Index, type Plan, type PlannedField, type Slot } from '../planning/plan.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { type DateOrder } from '../values/calendar.ts';
import { type Format, formatName, isDecimal, MAX_DIGITS } from '../values/format.ts';
import { readValue, type Value } from '../values/value.ts';
import { type Change } from './change.ts';
import { mostOccurrences, type Patch } from './patch.ts';

/** A change may add occurrences up to this number, or up to the most that a record has. */
const MOST_ADDED = 1000;

/** A change that has been checked. */
export interface Cell extends Patch {
  readonly slot: Slot;
}

/** What a changed value must fit. A length or digits that only follow the data are no limit. */
export function changeFormat({ format, origin }: Slot): Format {
  if (origin === 'declared') return format;
  if (isDecimal(format)) return { ...format, digits: MAX_DIGITS - format.decimals };
  return format.type === 'A' ? { type: 'A' } : format;
}

/** A typed value, or why it will not do, worded to follow the text. Nothing is cut to make it fit. */
export function readChange(text: string, format: Format, dates?: DateOrder): { value: Value } | { problem: string } {
  const reading = readValue(text, format, dates);
  if ('problem' in reading) {
    const decimals = isDecimal(format) && reading.problem.includes('decimals') ? format.decimals : undefined;
    if (decimals === undefined) return reading;
    return { problem: decimals ? `has more than ${counted(decimals, 'decimal')}` : 'is not a whole number' };
  }
  if (reading.zoned) return { problem: 'has a time zone, and times here have none' };
  return reading.cut ? { problem: 'is finer than a tenth of a second' } : reading;
}

/** A field as changes see it. One that prints only some occurrences is a window on the field that holds them all. */
export interface Target {
  /** Without subscripts. */
  readonly name: string;
  readonly slot: Slot;
  readonly field: PlannedField;
  /** For each dimension, the occurrences that print. */
  readonly indexes: readonly Index[];
}

export function targetsOf({ fields }: Plan): Target[] {
  return fields.flatMap((field) => {
    const { slot, output } = field;
    if (isPageVariable(slot)) return [];
    if (slot.source === 'pick')
      return { name: output.name.replace(/\([\d:,*]+\)(_\d+)?$/, ''), slot: slot.of, field, indexes: slot.indexes };
    const last = (dimension: number): number | undefined =>
      slot.source === 'user' ? slot.sizes?.[dimension] : undefined;
    const indexes = Array.from({ length: slot.dimensions ?? 0 }, (_, i) => ({ first: 1, last: last(i), range: true }));
    return { name: output.name, slot, field, indexes };
  });
}

/** A field's own name comes first, since it may have parentheses in it. */
function targetsNamed(name: string, targets: readonly Target[]): { found: Target[]; subscripts: number[] } {
  const find = (wanted: string): Target[] => named(wanted, targets, (target) => target.name);
  const [, base, numbers] = /^(.*)\(\s*(\d+(?:\s*,\s*\d+)*)\s*\)$/s.exec(name.trim()) ?? [];
  const found = base && !targets.some((target) => target.name === name) ? find(base) : [];
  return found.length ? { found, subscripts: numbers.split(',').map(Number) } : { found: find(name), subscripts: [] };
}

function subscriptProblem({ name, slot, indexes }: Target, subscripts: number[], frame: Frame): string | undefined {
  if (!indexes.length) return subscripts.length ? `${name} does not repeat, so it has no occurrences.` : undefined;
  if (subscripts.length !== indexes.length)
    return `${name} repeats, so say which occurrence, as in ${name}(${indexes.map(({ first }) => first).join()}).`;
  if (subscripts.includes(0)) return 'Occurrences count from 1.';
  const isOutside = ({ first, last = Infinity, range }: Index, i: number): boolean =>
    subscripts[i] < first || subscripts[i] > (range ? last : first);
  if (indexes.some(isOutside)) return 'The report does not print that occurrence.';
  if (subscripts.every((number) => number <= MOST_ADDED)) return undefined;
  const limits = mostOccurrences(frame.values(slot)).map((most) => Math.max(most, MOST_ADDED));
  const limit = limits.find((most, i) => subscripts[i] > most);
  return limit ? `A change cannot give ${name} more than ${counted(limit, 'occurrence')}.` : undefined;
}

export function refusal({ record, field }: Change, plan: Plan, problem: string): Diagnostic {
  const message = `Cannot change ${field} in record ${grouped(record)}. ${problem}`;
  return error('bad-change', message, { path: [...plan.path, 'name'] });
}

export function cellOf(change: Change, plan: Plan, frame: Frame): Cell | Diagnostic {
  const refuse = (problem: string): Diagnostic => refusal(change, plan, problem);
  const targets = targetsOf(plan);
  const { found, subscripts } = targetsNamed(change.field, targets);
  if (!found.length) {
    const names = [...new Set(targets.map(({ name }) => name))];
    return refuse(`The report has no such field.${advice(nearest(change.field.replace(/\(.*/s, ''), names), names)}`);
  }
  if (!Number.isInteger(change.record) || change.record < 1 || change.record > frame.length)
    return refuse(`The report has ${counted(frame.length, 'record')}${frame.length ? ', counted from 1' : ''}.`);
  const problems = found.map((target) => subscriptProblem(target, subscripts, frame));
  if (!problems.includes(undefined)) return refuse(problems[0] ?? '');
  const { name, slot, field } = found[problems.indexOf(undefined)];
  const reading = readChange(change.value, changeFormat(slot), plan.options.dates);
  if ('problem' in reading) {
    const message = `${quoted(change.value)} ${reading.problem}, and ${name} has format ${formatName(slot.format)}.`;
    return { ...refuse(message), path: field.output.path };
  }
  return { slot, at: [change.record, ...subscripts].map((number) => number - 1), value: reading.value };
}
