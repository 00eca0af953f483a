import { FanfoldError, type Path, type Place } from '../diagnostics/diagnostic.ts';
import type { RunSettings } from '../engine/run.ts';
import { nameKey } from '../language/names.ts';
import { type ExitStep, type Slot } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { rootOf } from '../planning/walk.ts';
import { callExit, type PlannedExit, type PlannedParameter } from './call.ts';
import { countProblem, findExit } from './find.ts';
import { type ExitDescription, type ExitHost, type ExitRun } from './host.ts';
import { EXIT_PLACES, type ExitPlace, isAfterOutput, isCalledOnce } from './places.ts';
import { type ExitSpec } from './schema.ts';

function numberOf(place: ExitPlace): number {
  return EXIT_PLACES.indexOf(place) + 1;
}

function isCarried(slot: Slot): boolean {
  return slot.source === 'user' && slot.carry;
}

/** Why a field cannot be a parameter at a place. */
function unavailable({ checker }: ReportContext, slot: Slot, place: ExitPlace): string | undefined {
  const root = rootOf(slot);
  if (place === 'start') return 'No field has a value at start. At before-read, user fields and inputs have.';
  if (isPageVariable(root)) return `${slot.name} has no value until the pages are laid out.`;
  if (slot.dimensions)
    return `${slot.name} repeats, and a parameter holds one value. Calculate an occurrence into a user field, and pass that.`;
  if (isCalledOnce(place) && (root.source === 'file' || root !== slot)) {
    const what = root === slot ? 'belongs to a record' : `is cut from each record's ${root.name}`;
    return `${slot.name} ${what}, and at ${place} there is none. Pass user fields, inputs or system variables there.`;
  }
  if (place === 'before-link' && root.source === 'file' && root.file.index)
    return `${slot.name} comes from ${root.file.name}, which is not read yet at before-link. Choose a later place.`;
  if (!isCalledOnce(place) && numberOf(place) < 5 && isCarried(root) && checker.assigned.has(root))
    return `${root.name} is carried by the calculation, so it has no value yet at ${place}. Choose a later place.`;
  return undefined;
}

function isInQuery({ spec }: ReportContext, slot: Slot): boolean {
  const names = spec.sql?.match(/(?<=:)[\p{L}\p{N}_-]+/gu) ?? [];
  return slot.source === 'user' && slot.input && names.some((name) => nameKey(name) === nameKey(slot.name));
}

/** `carriers` has the exit that keeps each carried field. It is the first to get it, unless the calculation does. */
function planned(context: ReportContext, slot: Slot, exit: ExitSpec, carriers: Map<Slot, ExitSpec>): PlannedParameter {
  const { place } = exit;
  if (isAfterOutput(place)) return { slot, fixed: 'what is printed is settled by then' };
  if (slot.source === 'system') return { slot, fixed: 'that is a system variable' };
  if (slot.source === 'subfield') return { slot, fixed: `that is a subfield of ${slot.of.name}` };
  if (isCalledOnce(place)) return isInQuery(context, slot) ? { slot, fixed: 'the SQL has used it by then' } : { slot };
  if (!isCarried(slot)) return { slot };
  if (context.checker.assigned.has(slot)) return { slot, fixed: 'the calculation carries that field' };
  const carrier = carriers.get(slot);
  if (carrier) return { slot, fixed: `the exit ${carrier.name} at ${carrier.place} carries that field` };
  carriers.set(slot, exit);
  return { slot, carried: true };
}

function checkParameters(context: ReportContext, { place, parameters = [] }: ExitSpec, path: Path): Slot[] | undefined {
  const { checker } = context;
  const slots: Slot[] = [];
  parameters.forEach((name, i) => {
    const where: Place = { path: [...path, 'parameters', i] };
    const hint = `To make a new field, add it to the worksheet: { field: ${name}, define: A30 }.`;
    const slot = checker.slotOf(checker.entry({ name, hint, ...where }));
    const problem =
      slot &&
      (slots.includes(slot) ? `${slot.name} is a parameter of this exit already.` : unavailable(context, slot, place));
    if (problem) checker.error('exit-parameters', problem, where);
    else if (slot) slots.push(slot);
  });
  return slots.length === parameters.length ? slots : undefined;
}

async function checkName(
  { checker }: ReportContext,
  host: ExitHost | undefined,
  { name, parameters }: ExitSpec,
  path: Path,
): Promise<ExitDescription | undefined> {
  try {
    const found = await findExit(host, name, { path: [...path, 'name'] });
    const problem = countProblem(found, parameters?.length ?? 0);
    const where = { path: [...path, parameters ? 'parameters' : 'name'] };
    return problem ? checker.error('exit-parameters', problem, where) : found;
  } catch (thrown) {
    if (!(thrown instanceof FanfoldError)) throw thrown;
    checker.diagnostics.push(...thrown.diagnostics);
    return undefined;
  }
}

/** A step for each of a transaction's exits. It must follow the checks of the calculation and the logic. */
export async function checkExits(context: ReportContext, host?: ExitHost): Promise<ExitStep[]> {
  const { spec } = context;
  const inRunOrder = (spec.exits ?? [])
    .map((exit, n) => ({ exit, path: [...context.path, 'exits', n] }))
    .sort((a, b) => numberOf(a.exit.place) - numberOf(b.exit.place));
  const carriers = new Map<Slot, ExitSpec>();
  const exits: PlannedExit[] = [];
  for (const { exit, path } of inRunOrder) {
    const found = await checkName(context, host, exit, path);
    const parameters = checkParameters(context, exit, path)?.map((slot) => planned(context, slot, exit, carriers));
    if (found && parameters)
      exits.push({ name: found.name, place: exit.place, transaction: spec.name, parameters, path });
  }
  if (!host) return [];

  // A plan may serve several runs at once, and each has module state of its own.
  const runs = new Map<RunSettings, ExitRun>();
  return exits.map((exit) => ({
    step: 'exit' as const,
    place: numberOf(exit.place),
    name: exit.name,
    path: exit.path,
    parameters: exit.parameters.map(({ slot }) => slot),
    run({ frame }, settings) {
      const run = runs.get(settings) ?? host.start();
      runs.set(settings, run);
      return callExit(run, exit, frame, settings.pause);
    },
    end(settings: RunSettings) {
      runs.get(settings)?.end();
      runs.delete(settings);
    },
  }));
}
