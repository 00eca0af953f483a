import { type Diagnostic, error, FanfoldError, isError } from '../diagnostics/diagnostic.ts';
import { advice, nearest, quoted } from '../diagnostics/wording.ts';
import { named } from '../language/names.ts';
import { type Plan, type Slot } from '../planning/plan.ts';
import { timeLosses } from '../planning/time-losses.ts';
import { formatName } from '../values/format.ts';
import { readValue, type Value } from '../values/value.ts';

export function unknownInputs(
  transaction: string,
  names: readonly string[],
  given: Readonly<Record<string, string>>,
): Diagnostic[] {
  return Object.keys(given).flatMap((name) => {
    if (named(name, names, String).length) return [];
    const hint = names.length ? advice(nearest(name, names), names) : ' It takes none.';
    return error('unknown-input', `${transaction} has no input field ${name}.${hint}`);
  });
}

/** Gives each input field its value, or refuses the run with every input that is wrong or missing. */
export function bindInputs(
  plan: Plan,
  given: Readonly<Record<string, string>>,
): { values: Map<Slot, Value>; warnings: Diagnostic[] } {
  const values = new Map<Slot, Value>();
  const names = [...(plan.inheritedInputs ?? []), ...plan.inputs].map(({ name }) => name);
  const diagnostics = unknownInputs(plan.transaction, names, given);
  for (const [name, text] of Object.entries(given)) {
    const slot = named(name, plan.inputs, (each) => each.name).at(0);
    if (!slot) continue;
    const reading = values.has(slot)
      ? { problem: 'is its second value' }
      : readValue(text, slot.format, plan.options.dates);
    values.set(slot, 'value' in reading ? reading.value : null);
    const subject = `The input ${slot.name} (${formatName(slot.format)}) was given ${quoted(text)}, which`;
    if ('problem' in reading)
      diagnostics.push(error('bad-input', `${subject} ${reading.problem}.`, { path: slot.path }));
    diagnostics.push(...timeLosses(reading, subject, { path: slot.path }));
  }
  for (const slot of plan.inputs.filter((each) => !values.has(each))) {
    if (slot.initial !== undefined) values.set(slot, slot.initial);
    else
      diagnostics.push(
        error(
          'missing-input',
          `The input ${slot.name} (${formatName(slot.format)}) needs a value, since it has no default.`,
          { path: slot.path },
        ),
      );
  }
  if (diagnostics.some(isError)) throw new FanfoldError(diagnostics);
  return { values, warnings: diagnostics };
}
