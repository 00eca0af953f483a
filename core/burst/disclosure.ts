// What a document of a burst could tell its recipient about the others.
import { percentsIn } from '../engine/calculate.ts';
import { type Result } from '../engine/result.ts';
import { keysOf } from '../letters/schema.ts';
import { otherMentions } from '../planning/mentions.ts';
import { type PlannedField, type Slot, type Step } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { type Mention, namesIn } from '../planning/scope.ts';
import { type Editors } from '../planning/stages.ts';
import { crossingFields } from './carried.ts';
import { unitOf } from './mentions.ts';
import { type BurstPlan } from './plan.ts';

/** A selection or an input can name other recipients. Dates stay, since they give a statement its period. */
export function withoutCriteria(result: Result): Result {
  return {
    ...result,
    selection: result.selection && "this document's records",
    inputs: result.inputs.filter(({ format }) => format.type === 'D' || format.type === 'T'),
  };
}

/** The fields of which one changes wherever a document starts. */
function boundaryOf({ per, keys }: BurstPlan, { spec }: ReportContext): Slot[] {
  const isPerRecord = per === 'letter' && unitOf(keysOf(spec.letter).per ?? '') === 'record';
  return isPerRecord ? [] : keys.map(({ slot }) => slot);
}

/** Warns of each value that comes from beyond a document's own records. */
export function checkDisclosure(
  context: ReportContext,
  { burst, fields }: { readonly burst?: BurstPlan; readonly fields: readonly PlannedField[] },
  steps: readonly Step[],
  editors: Editors,
): void {
  if (!burst) return;
  const { checker, spec, path } = context;
  const slotOf = (mention: Mention): Slot | undefined => {
    const entry = checker.scope.resolve(mention);
    return 'severity' in entry ? undefined : checker.slots.get(entry);
  };
  const mentions = otherMentions(spec, path);

  for (const { place } of steps.flatMap((step) =>
    step.step === 'calculate' ? step.statements.flatMap(percentsIn) : [],
  )) {
    const message =
      "This PERCENT is a share of the records of all documents, so a recipient can work out the others' total from it.";
    checker.warn('burst-discloses', message, place ?? { path });
  }

  const shown = [...fields.map(({ slot }) => slot), ...mentions.flatMap((mention) => slotOf(mention) ?? [])];
  const keys = boundaryOf(burst, context);
  for (const slot of crossingFields(steps, keys, shown)) {
    const advice =
      keys.length === 1
        ? `Start it anew in the logic, with IF ${keys[0].name} NE LAST THEN …, where LAST is a carried field that is then given ${keys[0].name}.`
        : 'Start it anew for each document, or give it carry: false.';
    const message = `${slot.name} is carried from record to record, so one document can show what another's records left in it. ${advice}`;
    checker.warn('burst-discloses', message, { path: slot.path });
  }

  if (!steps.some(({ step }) => step === 'select')) return;
  const rows = (spec.worksheet ?? []).map(({ field }, i) => ({
    name: field,
    path: [...path, 'worksheet', i, 'field'],
  }));
  const typed = (['calculation', 'logic'] as const).flatMap((key) =>
    namesIn(editors[key]).map((mention) => ({ ...mention, path: [...path, key] })),
  );
  for (const mention of [...rows, ...typed, ...mentions]) {
    if (slotOf(mention)?.name !== '*SELECTION') continue;
    const message = 'Here *SELECTION is the selection of all documents, which may name other recipients.';
    checker.warn('burst-discloses', message, mention);
  }
}
