import { FanfoldError, type Path, type Place } from '../diagnostics/diagnostic.ts';
import type { RunSettings } from '../engine/run.ts';
import { nameKey } from '../language/names.ts';
import { type ExitStep, type Slot } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { fileOf, rootOf } from '../planning/walk.ts';
import { callExit, type PlannedExit } from './call.ts';
import { countProblem, findExit } from './find.ts';
import { type ExitDescription, type ExitHost, type ExitRun } from './host.ts';
import { EXIT_PLACES, type ExitPlace, isAfterOutput, isCalledOnce } from './places.ts';
import { type ExitSpec } from './schema.ts';

function numberOf(place: ExitPlace): number {
  return EXIT_PLACES.indexOf(place) + 1;
}

/** Why a field cannot be a parameter at a place. */
function unavailable(slot: Slot, place: ExitPlace): string | undefined {
  const [root, file] = [rootOf(slot), fileOf(slot)];
  if (place === 'start') return 'No field has a value at start. At before-read, user fields and inputs have.';
  if (isPageVariable(root)) return `${slot.name} has no value until the pages are laid out.`;
  if (isCalledOnce(place) && slot.source !== 'user' && slot.source !== 'system')
    return `${slot.name} belongs to a record, and at ${place} there is none. Pass user fields, inputs or system variables there.`;
  if (place === 'before-link' && file?.index)
    return `${slot.name} comes from ${file.name}, which is not read yet at before-link. Choose a later place.`;
  return undefined;
}

function isInQuery({ spec }: ReportContext, slot: Slot): boolean {
  const names = spec.sql?.match(/(?<=:)[\p{L}\p{N}_-]+/gu) ?? [];
  return slot.source === 'user' && slot.input && names.some((name) => nameKey(name) === nameKey(slot.name));
}

/** Why an exit cannot give a field a value at a place. */
function whyFixed(context: ReportContext, slot: Slot, place: ExitPlace): string | undefined {
  if (isAfterOutput(place)) return 'what is printed is settled by then';
  if (slot.source === 'system') return 'that is a system variable';
  if (slot.source === 'subfield') return `that is a subfield of ${slot.of.name}`;
  if (slot.source === 'pick') return 'that is one occurrence of a repeating field. Pass a user field for the result';
  return isCalledOnce(place) && isInQuery(context, slot) ? 'the SQL has used it by then' : undefined;
}

function checkParameters(context: ReportContext, { place, parameters = [] }: ExitSpec, path: Path): Slot[] | undefined {
  const { checker } = context;
  const slots: Slot[] = [];
  const { part } = checker.flattening;
  // By then, the records are flattened as the report's are.
  if (numberOf(place) >= numberOf('before-write') && place !== 'end') checker.flattening.part = 'report';
  parameters.forEach((name, i) => {
    const where: Place = { path: [...path, 'parameters', i] };
    const hint = `To make a new field, add it to the worksheet: { field: ${name}, define: A30 }.`;
    const slot = checker.slot({ name, hint, ...where });
    const problem =
      slot && (slots.includes(slot) ? `${slot.name} is a parameter of this exit already.` : unavailable(slot, place));
    if (problem) checker.error('exit-parameters', problem, where);
    else if (slot) slots.push(slot);
  });
  checker.flattening.part = part;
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

/** A step for each of a transaction's exits. */
export async function checkExits(
  context: ReportContext,
  host?: ExitHost,
): Promise<(ExitStep & { planned: PlannedExit })[]> {
  const { spec } = context;
  const inRunOrder = (spec.exits ?? [])
    .map((exit, n) => ({ exit, path: [...context.path, 'exits', n] }))
    .sort((a, b) => numberOf(a.exit.place) - numberOf(b.exit.place));
  const exits: PlannedExit[] = [];
  for (const { exit, path } of inRunOrder) {
    const found = await checkName(context, host, exit, path);
    const parameters = checkParameters(context, exit, path)?.map((slot) => ({
      slot,
      fixed: whyFixed(context, slot, exit.place),
    }));
    if (found && parameters)
      exits.push({ name: found.name, place: exit.place, transaction: spec.name, parameters, path });
  }
  if (!host) return [];

  // A plan may serve several runs at once, and each has module state of its own.
  const runs = new Map<RunSettings, ExitRun>();
  return exits.map((exit) => ({
    step: 'exit',
    place: numberOf(exit.place),
    name: exit.name,
    path: exit.path,
    planned: exit,
    parameters: exit.parameters.map(({ slot }) => slot),
    run({ frame }, settings) {
      const run = runs.get(settings) ?? host.start();
      runs.set(settings, run);
      return callExit(run, exit, frame, settings.pause);
    },
    end(settings) {
      runs.get(settings)?.end();
      runs.delete(settings);
    },
  }));
}
