import { type Diagnostic, warning } from '../diagnostics/diagnostic.ts';
import { counted } from '../diagnostics/wording.ts';
import { type Frame } from '../engine/frame.ts';
import { identities } from '../engine/outer-loop.ts';
import { sort } from '../engine/sort.ts';
import { type Plan, type Slot } from '../planning/plan.ts';
import { type Collation } from '../values/collation.ts';
import { type Cell, cellOf, refusal } from './cell.ts';
import { type Change, type Changed, RefusedChanges } from './change.ts';
import { differs, patched } from './patch.ts';

export type { Change, Changed };

/** For each record, a number that it shares with those that hold the same value of a field, and not just an equal one. */
type Twins = Int32Array | undefined;

/** Under `outerLoop` a primary record's field counts once, so it must be the same in every record that it links to. */
function withTwins(cells: readonly Cell[], twins: Twins): readonly Cell[] {
  if (!twins) return cells;
  return cells.flatMap((cell) => {
    const [own, all] = [twins[cell.at[0]], [] as Cell[]];
    for (let at = twins.indexOf(own); at >= 0; at = twins.indexOf(own, at + 1))
      all.push({ ...cell, at: cell.at.with(0, at) });
    return all;
  });
}

/** The changes by their field, or `RefusedChanges` with every one that is wrong. */
function checked(
  changes: readonly Change[],
  plan: Plan,
  frame: Frame,
  twinsOf: (slot: Slot) => Twins,
): Map<Slot, Cell[]> {
  const bySlot = new Map<Slot, Map<string, Cell>>();
  const reasons = new Map<Change, Diagnostic>();
  for (const change of changes) {
    const cell = cellOf(change, plan, frame);
    if ('severity' in cell) {
      reasons.set(change, cell);
      continue;
    }
    const cells = bySlot.get(cell.slot) ?? new Map<string, Cell>();
    const key = cell.at.with(0, twinsOf(cell.slot)?.[cell.at[0]] ?? cell.at[0]).join();
    if (cells.has(key)) reasons.set(change, refusal(change, plan, 'It already has another change.'));
    else bySlot.set(cell.slot, cells.set(key, cell));
  }
  if (reasons.size) throw new RefusedChanges(reasons);
  return new Map(Array.from(bySlot, ([slot, cells]) => [slot, [...cells.values()]]));
}

/** Gives the report's records the user's values. Nothing is selected or calculated again, but groups stay whole. */
export function applyChanges(
  frame: Frame,
  plan: Plan,
  changes: readonly Change[],
  collation: Collation,
): { frame: Frame; changed?: Changed; warnings: Diagnostic[] } {
  const known = new Map<Slot, Twins>();
  const twinsOf = (slot: Slot): Twins => {
    if (plan.options.outerLoop && !known.has(slot)) known.set(slot, identities(frame, slot));
    return known.get(slot);
  };
  const bySlot = new Map(
    [...checked(changes, plan, frame, twinsOf)]
      .map(([slot, cells]) => [slot, cells.filter((cell) => differs(frame.values(slot), cell))] as const)
      .filter(([, cells]) => cells.length),
  );
  if (!bySlot.size) return { frame, warnings: [] };
  const edited = frame.with(
    new Map(
      Array.from(bySlot, ([slot, cells]) => [slot, patched(frame.values(slot), withTwins(cells, twinsOf(slot)))]),
    ),
  );

  const isEdited = (slot: Slot): boolean =>
    bySlot.has(slot) || ((slot.source === 'subfield' || slot.source === 'pick') && isEdited(slot.of));
  const keys = plan.steps.find((step) => step.step === 'sort')?.keys ?? [];
  const cells = [...bySlot.values()].flat();
  const changed = { records: new Set(cells.map(({ at }) => at[0])).size, values: cells.length };
  const message = `This output was edited: ${counted(changed.values, 'value')} changed in ${counted(changed.records, 'record')}.`;
  return {
    frame: keys.some(({ slot }) => isEdited(slot)) ? sort(edited, keys, collation) : edited,
    changed,
    warnings: [warning('data-changed', message, { path: [...plan.path, 'name'] })],
  };
}
