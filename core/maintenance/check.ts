import { listed } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type PlannedField, type Slot } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { rootOf, slotsRead } from '../planning/walk.ts';
import { formatName } from '../values/format.ts';
import { type ChangeableFile, type ChangeKind } from './changeable.ts';
import { assignmentsIn, linkedSlots, looksAcross, nodesIn, slotsWritten } from './dependence.ts';
import { definitionOf } from './digest.ts';
import { changeKindOf, type FormSlot, type Phases, type PlannedMaintenance, type StoredSlot } from './plan.ts';
import { type FormField, type MaintenanceKind } from './shapes.ts';

interface Known {
  readonly context: ReportContext;
  readonly change: ChangeKind;
  readonly file: ChangeableFile;
  readonly phases: Phases;
  readonly stored: ReadonlyMap<Slot, StoredSlot>;
  /** Before U. */
  readonly written: ReadonlySet<Slot>;
}

function checkStatements({ context: { checker, path }, change, file, phases, stored }: Known): void {
  for (const { target, place } of assignmentsIn(phases.changing)) {
    const root = rootOf(target);
    const field = stored.get(root)?.stored;
    if (field?.fixedIn?.includes(change))
      checker.error('read-only', `${file.name} takes no value for ${field.name} in an ${change}.`, place);
    else if (root.source === 'file' && !field)
      checker.warn(
        'not-stored',
        `${root.name} is a field of ${root.file.name}, and only ${file.name} is changed.`,
        place,
      );
    else if (field && change === 'delete')
      checker.warn('not-stored', `A delete stores no values, so ${field.name} is not changed.`, place);
  }
  const advice = 'Put U last in options.sequence.';
  for (const node of nodesIn(phases.afterwards)) {
    if (node.op === 'assign' && stored.has(node.target))
      checker.warn(
        'after-update',
        `${node.target.name} gets this value after U, so it is not stored. ${advice}`,
        node.place,
      );
    if (node.op === 'reject' || node.op === 'stop')
      checker.warn(
        'after-update',
        `This comes after U, so it keeps no record from being changed. ${advice}`,
        node.place ?? {},
      );
  }
  if (
    [...phases.afterwards.map(({ step }) => step), ...nodesIn(phases.afterwards).map(({ op }) => op)].includes('lookup')
  )
    checker.error('bad-sequence', `The lookups come after U, too late for the form and the change. ${advice}`, {
      path: [...path, 'options', 'sequence'],
    });
}

/** Why nothing can be typed in a field, whatever its row says. */
function whyFixed({ change, file, phases, stored, written }: Known, slot: Slot): string | undefined {
  if (change === 'delete') return 'is only shown in a delete';
  if (slot.source === 'subfield') return `is a subfield of ${slot.of.name}`;
  if (slot.source !== 'user') {
    const field = stored.get(slot)?.stored;
    if (!field) return `is no stored field of ${file.name}`;
    return field.fixedIn?.includes(change) ? `gets its value from ${file.name}` : undefined;
  }
  if (slot.input || slot.carry) return slot.input ? 'is an input' : 'is carried';
  const isUsed = [...phases.finding, ...phases.changing].some((step) =>
    step.step === 'calculate'
      ? step.statements.flatMap(slotsRead).includes(slot)
      : step.step === 'exit'
        ? step.parameters.includes(slot)
        : 'from' in step && rootOf(step.from) === slot,
  );
  return written.has(slot) && !isUsed ? 'is calculated' : undefined;
}

function formField({ stored, written }: Known, slot: Slot, own: Partial<FormField>): FormField {
  const { name, heading = name, description } = slot;
  const required = !own.displayOnly && Boolean(own.required || stored.get(slot)?.stored.required);
  const usual = { name, heading, format: formatName(slot.format), description, copyForward: false, displayOnly: true };
  return { ...usual, ...own, required, calculated: written.has(slot) };
}

function checkForm(known: Known, fields: readonly PlannedField[]): FormSlot[] {
  const { checker, spec, path } = known.context;
  const form: FormSlot[] = [];
  for (const { slot, output } of fields.filter((each) => each.output.sequence)) {
    const row = output.path.length > path.length ? spec.worksheet?.[Number(output.path.at(-1))] : undefined;
    const { required = false, copyForward = false, displayOnly = false } = row ?? {};
    const isShownTwice = form.some((each) => each.slot === slot);
    const why = isShownTwice ? 'is in the form already' : whyFixed(known, slot);
    if (why && (required || copyForward)) {
      const key = required ? 'required' : 'copyForward';
      const message = `${slot.name} ${why}, so nothing is typed there, and ${key} does not apply.`;
      checker.error('maintenance-key', message, { path: [...output.path, key, KEY_OF] });
    }
    if (slot.dimensions) {
      const message = `${slot.name} repeats, and a form has one value in each field. Pick an occurrence, as in ${slot.name}(1).`;
      if (row) checker.error('repeating-field', message, { path: [...output.path, 'field'] });
      continue;
    }
    const { name, heading } = output;
    const own = { name, heading, required, copyForward, displayOnly: displayOnly || why !== undefined };
    form.push({ slot, field: formField(known, slot, own) });
  }
  return form;
}

/** An add that cannot give a required field its value would refuse every record. */
function checkComplete({ context: { checker, path }, file, written }: Known, form: readonly FormSlot[]): void {
  const given = [...written, ...form.flatMap(({ slot, field }) => (field.displayOnly ? [] : slot))];
  const isGiven = (name: string): boolean =>
    given.some((slot) => slot.source === 'file' && slot.file.index === 0 && slot.name === name);
  const missing = file.layout.filter(
    ({ name, required, fixedIn }) => required && !fixedIn?.includes('add') && !isGiven(name),
  );
  if (!missing.length) return;
  const message = `Each record of ${file.name} needs ${listed(
    missing.map(({ name }) => name),
    'and',
  )}, which the form does not ask for and no statement calculates.`;
  checker.error('required', message, { path: [...path, 'maintenance'] });
}

/** Checks what a transaction would do to its file. `fields` are those of its worksheet. */
export function checkMaintenance(
  context: ReportContext,
  kind: MaintenanceKind,
  file: ChangeableFile,
  phases: Phases,
  fields: readonly PlannedField[],
): PlannedMaintenance {
  const stored = new Map<Slot, StoredSlot>();
  for (const slot of context.checker.slots.values()) {
    if (slot.source !== 'file' || slot.file.index) continue;
    const field = file.layout.find(({ name }) => name === slot.name);
    if (field) stored.set(slot, { slot, stored: field });
  }
  const [change, steps] = [changeKindOf(kind), [...phases.finding, ...phases.changing]];
  const known = { context, change, file, phases, stored, written: slotsWritten(steps) };
  checkStatements(known);
  const form = checkForm(known, fields);
  if (change === 'add') checkComplete(known, form);
  const others = [...stored.keys()]
    .filter((slot) => change !== 'delete' && known.written.has(slot) && !form.some((each) => each.slot === slot))
    .map((slot) => {
      const isTaken = form.some(({ field }) => field.name === slot.name);
      const name = isTaken ? `${context.checker.scope.files[0].name}.${slot.name}` : slot.name;
      return { slot, field: formField(known, slot, { name, displayOnly: true }) };
    });
  return {
    ...phases,
    kind,
    change,
    file,
    log: context.spec.log,
    form,
    others,
    stored: [...stored.values()],
    linked: linkedSlots(steps),
    looksAcross: looksAcross(phases.changing),
    definition: definitionOf(context.spec),
  };
}
