import { type Path } from '../diagnostics/diagnostic.ts';
import { quoted } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type Checker } from '../planning/checker.ts';
import { type Slot } from '../planning/plan.ts';
import { formatWithReason, isMoment, TYPE_WORDS } from '../planning/types.ts';
import { type Decimal, parseDecimal, pow10 } from '../values/decimal.ts';
import { decimalsOf, formatName, isNumeric, kindOf } from '../values/format.ts';
import { readValue } from '../values/value.ts';
import { type Axis } from './plan.ts';
import { type AxisSpec } from './schema.ts';

/** Such as `TOWN is text (A12)`. */
export function whatItIs(slot: Slot): string {
  return `${slot.name} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)})`;
}

function checkSteps(checker: Checker, { increment = '', from }: AxisSpec, slot: Slot, path: Path): Axis['steps'] {
  const { format } = slot;
  if (!isNumeric(format) && format.type !== 'D') {
    const instead = format.type === 'T' ? 'breakOn: day, week, month, quarter or year' : 'chars';
    const message = `increment is for numbers and dates, but ${whatItIs(slot)}. Group it with ${instead}.`;
    return checker.error('type-mismatch', message, { path: [...path, 'increment', KEY_OF] });
  }
  const refuse = (key: string, typed: string, problem: string): undefined =>
    checker.error('bad-value', `${key}: ${quoted(typed)} ${problem}.`, { path: [...path, key] });
  const number = (key: string, typed: string): Decimal | undefined => {
    const value = parseDecimal(typed.trim());
    if (!value || !Number.isFinite(Number(typed))) return refuse(key, typed, 'is not a number');
    if (format.type === 'F' || value.units % pow10(Math.max(0, value.scale - decimalsOf(format))) === 0n) return value;
    const finer = `has more decimals than ${slot.name} (${formatName(format)})`;
    return refuse(key, typed, format.type === 'D' ? 'is not a whole number of days' : finer);
  };
  const size = number('increment', increment);
  if (size && size.units <= 0n) return refuse('increment', increment, 'must be more than zero');
  if (!size || !from?.trim()) return size && { size };
  if (format.type !== 'D') return { size, from: number('from', from) };
  const day = readValue(from, format, checker.options.dates);
  if ('problem' in day) return refuse('from', from, day.problem);
  return { size, from: { units: BigInt(day.value ?? 0), scale: 0 } };
}

/** How a control field or the across field groups its values. */
export function checkGrouping(
  checker: Checker,
  spec: AxisSpec,
  slot: Slot,
  path: Path,
): Pick<Axis, 'breakOn' | 'steps'> | undefined {
  const [key, second] = (['chars', 'increment', 'breakOn'] as const).filter((each) => spec[each] !== undefined) as (
    string | undefined
  )[];
  if (second)
    return checker.error('bad-value', `${slot.name} has both ${key} and ${second}; keep one.`, {
      path: [...path, second, KEY_OF],
    });
  if (spec.from !== undefined && key !== 'increment')
    return checker.error('bad-value', 'from says where a step starts, so it needs an increment.', {
      path: [...path, 'from', KEY_OF],
    });
  if (!key || checker.isFormless(slot)) return {};
  if (key === 'increment') return { steps: checkSteps(checker, spec, slot, path) };
  const [breakOn, kind, place] = [spec.chars ?? spec.breakOn, kindOf(slot.format), { path: [...path, key] }];
  if (typeof breakOn === 'string' && !isMoment(kind))
    return checker.error('type-mismatch', `${whatItIs(slot)}, so it has no ${breakOn}.`, place);
  if (typeof breakOn === 'number' && kind === 'float')
    return checker.error(
      'type-mismatch',
      `${slot.name} is a float, which has no fixed characters. Use increment.`,
      place,
    );
  return { breakOn };
}
