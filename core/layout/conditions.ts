import { type Values } from '../columns/occurrences.ts';
import { doubles, sequence, vectorOf } from '../columns/vector.ts';
import { type Path } from '../diagnostics/diagnostic.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Setting } from '../engine/kernel/expressions.ts';
import { select } from '../engine/select.ts';
import { applyFunction } from '../engine/system-functions.ts';
import { type Checker } from '../planning/checker.ts';
import { checkCondition } from '../planning/conditions.ts';
import { type Condition, type Slot, type UserSlot } from '../planning/plan.ts';
import { descendants } from '../planning/walk.ts';
import { collation } from '../values/collation.ts';
import { type Format } from '../values/format.ts';
import { checkFunction, checkPerPage, type ElementContext, identityOf, type PlannedValue } from './check-value.ts';
import { type WrittenItem } from './elements.ts';
import { parseCondition } from './parse-condition.ts';

export type Total = Pick<PlannedValue, 'slot' | 'function' | 'cover'>;

export interface PlannedCondition {
  readonly condition: Condition;
  /** The slots that stand for system functions in it. */
  readonly totals: ReadonlyMap<Slot, Total>;
}

function standIn(name: string, format: Format, path: Path): UserSlot {
  return { source: 'user', name, format, origin: 'inferred', path, input: false, carry: false, initial: null };
}

function formatOf(name: SystemFunction, { format }: Slot, { options }: Checker): Format {
  return applyFunction(
    name,
    { format, vector: vectorOf([], format) },
    Int32Array.of(0),
    collation('codepoint'),
    options.legacy,
  ).format;
}

/** On an item that prints a function, `own`, the name of that function's field stands for what it prints. */
export function checkWhen(
  context: ElementContext,
  item: WrittenItem,
  text: string,
  path: Path,
  own?: PlannedValue,
): PlannedCondition | undefined {
  const { checker } = context;
  const { statements, diagnostics, functions } = parseCondition(text);
  checker.diagnostics.push(...diagnostics.map((each) => ({ ...each, path })));
  if (diagnostics.length) return undefined;
  if (!statements.length) return checker.error('syntax', 'A condition is needed here, such as NET < 0.', { path });

  const totals = new Map<Slot, Total>();
  const slotOf: Checker['slotOf'] = (entry, subscripts, place = {}) => {
    const named = checker.slotOf(entry, subscripts, place);
    if (!named) return undefined;
    const isOwn = own && identityOf(own.slot) === identityOf(named) && own.slot.name === named.name;
    const at = place.span?.from ?? -1;
    const name =
      functions.find(({ span }) => span.from <= at && at < span.to)?.name ?? (isOwn ? own.function : undefined);
    if (!name) return checkPerPage(context, named, place) ? named : undefined;
    // A function covers the occurrences that print.
    const slot = isOwn
      ? own.slot
      : (context.fields.find((each) => identityOf(each.slot) === identityOf(named) && each.slot.name === named.name)
          ?.slot ?? named);
    const cover = checkFunction(context, item, name, slot, place);
    if (!cover || (checker.isFormless(slot) && !name.endsWith('CNT'))) return cover && slot;
    const total = standIn(`${name}(${slot.name})`, formatOf(name, slot, checker), path);
    totals.set(total, { slot, function: name, cover });
    return total;
  };
  const editor = { checker: Object.assign(Object.create(checker) as Checker, { slotOf }), path, text };
  const condition = checkCondition(editor, statements[0]);
  if (condition && descendants(condition).some(({ op }) => op === 'PERCENT'))
    return checker.error(
      'bad-item',
      'PERCENT belongs in the calculation. Give a user field its value, and test that.',
      { path },
    );
  return condition && { condition, totals };
}

/** 1 for each record of the setting's frame that the condition holds for. */
export function runWhen(
  { condition, totals }: PlannedCondition,
  setting: Setting,
  valuesOf: (total: Total) => Values,
): Uint8Array {
  const { frame, place } = setting;
  const position = standIn('position', { type: 'I', bytes: 4 }, place.path ?? []);
  const given = new Map<Slot, Values>(Array.from(totals, ([slot, total]) => [slot, valuesOf(total)]));
  given.set(position, { format: position.format, vector: doubles(new Float64Array(sequence(frame.length))) });
  const holds = new Uint8Array(frame.length);
  const { values } = select(condition, undefined, { ...setting, frame: frame.with(given) }).vector(position);
  for (let i = 0; i < values.length; i++) holds[values[i] as number] = 1;
  return holds;
}
