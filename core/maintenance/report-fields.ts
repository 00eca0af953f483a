import { type Path } from '../diagnostics/diagnostic.ts';
import { type PlannedField } from '../planning/plan.ts';
import { type PlannedMaintenance } from './plan.ts';

/** The columns of the before-and-after report: the worksheet's, and two for each stored field that an update calculates. */
export function reportFields(
  { change, form, others, stored }: PlannedMaintenance,
  fields: readonly PlannedField[],
  path: Path,
): PlannedField[] {
  const added = others.map(({ slot, field: { name, heading } }): PlannedField => {
    return { slot, output: { name, heading, mask: slot.mask, path }, functions: new Map() };
  });
  const isChanged = ({ slot }: PlannedField): boolean =>
    change === 'update' &&
    stored.some((each) => each.slot === slot) &&
    [...form, ...others].some((each) => each.slot === slot && each.field.calculated);
  const side = (field: PlannedField, word: string): PlannedField => {
    const { name, heading } = field.output;
    return {
      ...field,
      output: { ...field.output, name: `${name}-${word.toUpperCase()}`, heading: `${heading} ${word}` },
    };
  };
  const printed = [...fields.filter(({ output }) => output.sequence), ...added].flatMap((field) =>
    // No statement knows the copy of the slot, so it keeps what the file holds.
    isChanged(field)
      ? [side({ ...field, slot: { ...field.slot }, sort: undefined }, 'before'), side(field, 'after')]
      : field,
  );
  return [
    ...printed.map((field, i) => ({
      ...field,
      output: { ...field.output, sequence: { ownLine: false, number: i + 1, stack: 0 } },
    })),
    ...fields.filter(({ output }) => !output.sequence),
  ];
}
