import { counted, grouped, quoted } from '../../diagnostics/wording.ts';
import { type Assignment } from '../../planning/plan.ts';
import { rootOf, slotsRead } from '../../planning/walk.ts';
import { FIRST_DAY, TENTHS_PER_DAY } from '../../values/calendar.ts';
import { characterCount, sliceCharacters, withoutTrailingBlanks } from '../../values/characters.ts';
import { decimalText, singlePrecision } from '../../values/decimal.ts';
import { decimalsOf, formatName, kindOf } from '../../values/format.ts';
import { type Expressions } from './expressions.ts';
import { type Integer, spelled } from './fractions.ts';
import { EMPTY, fullBound, storableRange, type Variable } from './holding.ts';
import { copied, storeItem } from './lists.ts';
import { emitLoops } from './loops.ts';

/** Code for a value that does not fit. It stops the run or, if the setting hears of misfits, skips the assignment. */
function overflow<T extends unknown[]>(
  expressions: Expressions,
  { target, place }: Assignment,
  message: (...values: T) => string,
  ...operands: string[]
): string {
  const { misfit, frame } = expressions.setting;
  const fault = (record: string, ...values: T): string => `In ${record}, ${message(...values)}`;
  if (!misfit) return expressions.failure('overflow', place, fault, ...operands);
  const note = (index: number, ...values: T): void => misfit(frame, index, target, () => message(...values));
  return `{ ${expressions.kernel.parameter(note)}(${['i', ...operands].join(', ')}); break assignment; }`;
}

function storedText(expressions: Expressions, assignment: Assignment): string {
  const { target, value, place } = assignment;
  const { tally, frame, misfit } = expressions.setting;
  const { format, origin, name } = target;
  const text = expressions.text(value);
  if (format.type === 'B') {
    const length = 2 * format.bytes;
    const message = (hex: string): string =>
      `${name} would be ${quoted(hex)}, which does not fit ${formatName(format)}.`;
    const fitted = expressions.kernel.hold(
      expressions.call((hex: string) => hex && hex.replace(/^0+/, '').padStart(length, '0'), text),
    );
    expressions.kernel.emit(`if (${fitted}.length > ${length}) ${overflow(expressions, assignment, message, text)};`);
    return fitted;
  }
  const length = format.type === 'A' && origin === 'declared' ? format.length : undefined;
  if (length === undefined) return expressions.call(withoutTrailingBlanks, text);
  const noteCut = tally.counter('text-cut', `Text too long for ${name} (${formatName(format)}) was cut`, frame, place);
  const fit = (whole: string, index: number): string => {
    const trimmed = withoutTrailingBlanks(whole);
    if (trimmed.length <= length || characterCount(trimmed) <= length) return trimmed;
    if (!misfit) noteCut(index);
    else
      misfit(
        frame,
        index,
        target,
        () => `${name} would be ${quoted(trimmed)}, which is longer than ${formatName(format)}.`,
      );
    return withoutTrailingBlanks(sliceCharacters(trimmed, 0, length));
  };
  return expressions.call(fit, text, 'i');
}

function storedFloat(expressions: Expressions, assignment: Assignment): string {
  const [{ kernel }, { target, value }] = [expressions, assignment];
  const { format, name } = target;
  const float = expressions.float(value);
  const stored =
    format.type === 'F' && format.bytes === 4 ? kernel.hold(expressions.call(singlePrecision, float)) : float;
  const message = (given: number): string => `${name} would be ${given}, which does not fit ${formatName(format)}.`;
  kernel.emit(`if (!Number.isFinite(${stored})) ${overflow(expressions, assignment, message, float)};`);
  return stored;
}

function unitsOf(expressions: Expressions, { target, value, rounded }: Assignment): Integer {
  const scale = decimalsOf(target.format);
  return value.type === 'float'
    ? expressions.floatUnits(value, scale, rounded)
    : expressions.fractions.units(expressions.exact(value), scale, rounded);
}

function overflowMessage({ target }: Assignment, units: number | bigint, isStored: boolean): string {
  const { name, format, origin } = target;
  if (format.type === 'D') return `${name} would be day ${units}, which is not a date from year 1 to 9999.`;
  if (format.type === 'T')
    return `${name} would be ${units} tenths of a second, which is not a time. A number field can hold it.`;
  const digits = decimalText(units, decimalsOf(format));
  const value = digits.length > 200 ? `${digits.slice(0, 40)}… (${grouped(digits.length)} characters)` : digits;
  if (origin !== 'declared') return `${name} would be ${value}, which has more than 38 digits.`;
  return `${name} would be ${value}, which does not fit ${formatName(format)}.${isStored ? '' : ' Give it a larger format.'}`;
}

function storedInteger(expressions: Expressions, assignment: Assignment, local: Variable): string {
  const { kernel, fractions } = expressions;
  const { target, value } = assignment;
  const units = unitsOf(expressions, assignment);
  const [least, most] = storableRange(target);
  const outside = [];
  if (units.bound > most) outside.push(`${units.code} > ${fractions.constant(most).code}`);
  if (units.bound > -least) outside.push(`${units.code} < ${fractions.constant(least).code}`);
  const firstTime = FIRST_DAY * TENTHS_PER_DAY;
  if (target.format.type === 'D') outside.push(`${units.code} < ${FIRST_DAY}`);
  // A length of time is held as a time of day, so it must be less than a day.
  if (target.format.type === 'T' && value.type !== 'time')
    outside.push(`${units.code} >= ${TENTHS_PER_DAY} && ${units.code} < ${firstTime}`);
  const isStored = expressions.setting.misfit !== undefined && target.source === 'file';
  const message = (given: number | bigint): string => overflowMessage(assignment, given, isStored);
  if (outside.length)
    kernel.emit(`if (${outside.join(' || ')}) ${overflow(expressions, assignment, message, units.code)};`);

  const limit = -least > most ? -least : most;
  const bound = units.bound < limit ? units.bound : limit;
  if (bound > local.bound) local.bound = bound;
  const stored = spelled(units, local.holding === 'wide');
  // A time of day that passes midnight starts again.
  return target.format.type === 'T' ? `${stored} < ${firstTime} ? ${stored} % ${TENTHS_PER_DAY} : ${stored}` : stored;
}

/** Emits the storing of a value in a field, or in one of its occurrences. */
function emitStore(
  expressions: Expressions,
  { target, place }: Assignment,
  { code, holding }: Variable,
  value: string,
): void {
  const { kernel, variables } = expressions;
  if (target.source !== 'pick') return kernel.emit(`${code} = ${value};`);
  const [{ of, indexes }, places] = [target, variables.places(target.indexes)];
  for (const [i, size] of (of.source === 'user' ? (of.sizes ?? []) : []).entries()) {
    const message = (record: string): string =>
      `In ${record}, ${of.name} would need more than its ${counted(size, 'occurrence')}. Give it more.`;
    if (indexes[i].range)
      kernel.emit(`if (${places[i]} >= ${size}) ${expressions.failure('overflow', place, message)};`);
  }
  kernel.emit(`${expressions.call(storeItem, code, EMPTY[holding], value, ...places)};`);
}

export function emitAssignment(expressions: Expressions, assignment: Assignment): void {
  const { kernel, variables } = expressions;
  const { target, value, loops } = assignment;
  const root = rootOf(target);
  const local = variables.locals.get(root) as Variable;
  const rereads = loops.length > 0 && slotsRead(value).includes(root);
  const accumulates = rereads && (target.dimensions ?? 0) < loops.length;
  // A value that builds on the last turn's can grow to anything that the field holds.
  if (accumulates) local.bound = fullBound(root);
  const copy = (): Variable => ({ ...local, code: kernel.hold(expressions.call(copied, local.code)) });
  const into = rereads && !accumulates ? copy() : local;
  const measured = loops.length > 1 && root.dimensions ? new Map(variables.locals).set(root, copy()) : undefined;
  const set = (code: string): void => emitStore(expressions, assignment, into, code);
  const store = (): void =>
    set(
      kindOf(target.format) === 'float'
        ? storedFloat(expressions, assignment)
        : storedInteger(expressions, assignment, local),
    );
  const turn = (): void => {
    if (local.holding === 'string') return set(storedText(expressions, assignment));
    const empty = expressions.emptyWhen(value);
    if (!empty) return store();
    kernel.branch(
      empty,
      () => set(target.emptyIsZero ? (local.holding === 'wide' ? '0n' : '0') : EMPTY[local.holding]),
      store,
    );
  };
  if (expressions.setting.misfit) kernel.emit('assignment: {');
  emitLoops(expressions, loops, turn, { measured });
  if (expressions.setting.misfit) kernel.emit('}');
  if (into !== local) kernel.emit(`${local.code} = ${into.code};`);
}
