import { listed } from '../columns/placed.ts';
import { pickOf } from '../planning/occurrences.ts';
import { type PlannedField, type Slot } from '../planning/plan.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { fileOf } from '../planning/walk.ts';
import { type Frame } from './frame.ts';
import { fitted, type ResultField } from './result.ts';

export function periodicGroupOf(slot: Slot): string | undefined {
  const names = slot.groups?.slice(0, slot.groups.findIndex(({ periodic }) => periodic) + 1).map(({ name }) => name);
  const { range = true, first = 1 } = pickOf(slot)?.indexes[0] ?? {};
  return slot.dimensions && range && names?.length ? JSON.stringify([fileOf(slot)?.index, names, first]) : undefined;
}

/** `unsorted` has the same values as `frame` in any order, and is cheaper to look into. */
export function resultField({ slot, output }: PlannedField, frame: Frame, unsorted = frame): ResultField {
  const outgrows = slot.origin !== 'declared' && frame.isCalculated(slot);
  const { format } = outgrows ? fitted(unsorted.values(slot)) : slot;
  const page = isPageVariable(slot) ? (slot.name === '*PAGE-COUNT' ? 'count' : 'number') : undefined;
  const firsts = pickOf(slot)?.indexes.flatMap(({ range, first }) => (range ? [first] : []));
  const periodicGroup = periodicGroupOf(slot);
  const inPlace: ResultField['values']['inPlace'] = () => {
    const placed = frame.inPlace(slot);
    return placed && { ...placed, rows: listed(placed.rows) };
  };
  return {
    ...output,
    format,
    page,
    dimensions: slot.dimensions,
    firstOccurrences: firsts?.some((first) => first > 1) ? firsts : undefined,
    groupName: periodicGroup && slot.groups?.find(({ periodic }) => periodic)?.name,
    periodicGroup,
    values: Object.assign(() => ({ ...frame.values(slot), format }), { inPlace }),
  };
}
