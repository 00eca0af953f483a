import { type Diagnostic, type Path } from '../diagnostics/diagnostic.ts';
import { type TransactionSpec } from '../document/schema.ts';
import { formatName, kindOf } from '../values/format.ts';
import { type Checker } from './checker.ts';
import { type Slot, type Step } from './plan.ts';
import { type Entry, type Scope } from './scope.ts';
import { joinSpecs } from './sources.ts';
import { isPageVariable } from './system-variables.ts';
import { formatWithReason, isMoment, isNumber, TYPE_WORDS } from './types.ts';
import { rootOf } from './walk.ts';

export type JoinStep = Extract<Step, { step: 'link' | 'lookup' }>;

export type NamedJoin = Omit<JoinStep, 'file' | 'from' | 'to'> & { readonly from: Entry; readonly to: Entry };

/** Finds the two ends of the link and of each lookup. This comes first, as it decides which names are ambiguous. */
export function nameJoins(
  scope: Scope,
  spec: TransactionSpec,
  transactionPath: Path,
  diagnostics: Diagnostic[],
): NamedJoin[] {
  return joinSpecs(spec, transactionPath).flatMap(({ step, many, required, path, ...names }, i) => {
    const from = scope.resolve({ name: names.from, path: [...path, 'from'], among: ({ file = 0 }) => file <= i });
    const to = scope.resolve({ name: names.to, path: [...path, 'to'], among: ({ file }) => file === i + 1 });
    for (const end of [from, to]) if ('severity' in end) diagnostics.push(end);
    if ('severity' in from || 'severity' in to) return [];
    scope.join(from, to);
    return [{ step, from, to, many, required, path }];
  });
}

function keysMatch(from: Slot, to: Slot): boolean {
  const kinds = [kindOf(from.format), kindOf(to.format)];
  return (
    from.origin === 'unknown' ||
    to.origin === 'unknown' ||
    kinds[0] === kinds[1] ||
    kinds.every(isNumber) ||
    kinds.every(isMoment)
  );
}

/** Runs after the calculation is checked, to know which fields it changes. */
export function checkJoin(checker: Checker, join: NamedJoin): JoinStep | undefined {
  const [from, to] = (['from', 'to'] as const).map((end) =>
    checker.single(checker.slotOf(join[end]), { path: [...join.path, end] }),
  );
  if (!from || to?.source !== 'file') return undefined;
  const place = { path: [...join.path, 'from'] };
  const root = rootOf(from);
  if (isPageVariable(root)) return checker.error('page-variable', `${from.name} cannot be a key.`, place);
  if (root.source === 'file' && root.file.index >= to.file.index) {
    return checker.error(
      'bad-value',
      `${from.name} is a part of ${root.file.name}.${root.name}, which is not read yet.`,
      place,
    );
  }
  if (root.source === 'user' && (!root.input || root.carry) && checker.assigned.has(root)) {
    const message = `${root.name} is calculated after the ${join.step}, so it has no value yet. A subfield or an input field can be a key.`;
    return checker.error('calculated-field', message, place);
  }
  if (!keysMatch(from, to)) {
    const describe = (entry: Entry, slot: Slot): string =>
      `${checker.scope.qualified(entry)} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)})`;
    const number = from.format.type === 'A' || from.source !== 'file' ? to : from;
    const declare = `Declare one of them to suit the other, as in files: ${number.file.name}: fields: [{ name: ${number.name}, format: ${number.format.type === 'A' ? formatName(from.format) : 'A'} }].`;
    return checker.error(
      'type-mismatch',
      `${describe(join.from, from)} and ${describe(join.to, to)}, so they never match. ${declare}`,
      place,
    );
  }
  return { ...join, file: to.file, from, to };
}
