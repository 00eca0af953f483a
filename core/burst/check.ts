import { type Path } from '../diagnostics/diagnostic.ts';
import { advice, nearest } from '../diagnostics/wording.ts';
import { KEY_OF } from '../document/source.ts';
import { type Report, type ReportContext, typeOf } from '../planning/report-type.ts';
import { formatWithReason, TYPE_WORDS } from '../planning/types.ts';
import { type Axis } from '../tabular/plan.ts';
import { kindOf } from '../values/format.ts';
import { checkField, checkText } from './check-text.ts';
import { addressTexts, UNITS, unitOf } from './mentions.ts';
import { type BurstPlan, type DestinationPlan, keyOn, type PlannedPlaceholder, type Template } from './plan.ts';
import { NAMED_KEYS } from './schema.ts';
import { sendingOf } from './sending.ts';

type Per = Pick<BurstPlan, 'per' | 'keys'>;

function controlsOf({ fields, axes }: NonNullable<Report>): readonly Axis[] {
  if (axes) return axes;
  return fields
    .filter(({ sort }) => sort?.control)
    .sort((a, b) => Number(a.sort?.level) - Number(b.sort?.level))
    .map((field) => ({ ...field, breakOn: field.sort?.breakOn, descending: false, path: field.output.path }));
}

function perField(context: ReportContext, name: string, path: Path, controls: readonly Axis[]): Per | undefined {
  const { checker, spec } = context;
  const found = checker.scope.resolve({ name });
  if ('severity' in found) {
    const choices = [...UNITS, ...controls.map(({ output }) => output.name)];
    const fix = nearest(name, choices);
    return checker.error('unknown-field', `There is no field ${name}.${advice(fix, choices)}`, { path }, fix);
  }
  const field = checkField(context, { name, path });
  if (!field || !checker.single(field.slot, { path })) return undefined;
  const isTable = typeOf(spec) === 'tabular';
  const keys = controls.slice(0, keyOn(controls, field.slot) + 1);
  if (keys.length) return { per: isTable ? 'values' : 'level', keys };
  if (isTable) return { per: 'values', keys: [{ ...field, functions: new Map(), descending: false, path }] };
  const message = `${name} is not a control field. Give it sort: C1 in the worksheet, or the level you mean.`;
  return checker.error('bad-value', message, { path });
}

function checkPer(context: ReportContext, controls: readonly Axis[]): Per | undefined {
  const { checker, spec } = context;
  const [type, typed] = [typeOf(spec), spec.burst?.per];
  const path = [...context.path, 'burst', typed === undefined ? KEY_OF : 'per'];
  const per = typed ?? (type === 'letter' ? 'letter' : 'group');
  const refuse = (message: string): undefined => checker.error('bad-value', message, { path });
  switch (unitOf(per)) {
    case undefined:
      return perField(context, per, path, controls);
    case 'letter':
      if (type === 'letter') return { per: 'letter', keys: controls };
      return refuse(`${spec.name} makes no letters. Write per: group, or name a control field.`);
    case 'record':
      if (type !== 'tabular' && spec.level !== 'summary') return { per: 'record', keys: [] };
      return refuse(`${spec.name} prints no single records. Write per: group, or name a control field.`);
    case 'group':
      if (controls.length) return { per: type === 'tabular' ? 'values' : 'level', keys: controls.slice(0, 1) };
      return refuse(
        type === 'tabular'
          ? 'A document per group needs a control field. Give the table one, or name any field in per.'
          : 'A document per group needs a control field. Give one sort: C1 in the worksheet.',
      );
  }
}

function checkAddresses(context: ReportContext, name: string): PlannedPlaceholder | undefined {
  const [{ checker }, path] = [context, [...context.path, 'burst', 'to']];
  if (name.includes('@') && 'severity' in checker.scope.resolve({ name })) {
    const message = 'to names the field that holds the addresses. A fixed address belongs in the to of destination.';
    return checker.error('unknown-field', message, { path });
  }
  const field = checkField(context, { name, path });
  if (!field) return undefined;
  const { slot, output } = field;
  if (kindOf(slot.format) !== 'text' && !checker.isFormless(slot)) {
    const message = `Addresses are text, but ${slot.name} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)}).`;
    return checker.error('type-mismatch', message, { path });
  }
  return { slot, output: { ...output, mask: undefined }, optional: false, hasMask: false, path };
}

function checkBurst(context: ReportContext, report: NonNullable<Report>): BurstPlan | undefined {
  const { burst, maintenance } = context.spec;
  if (!burst || maintenance) return undefined;
  const per = checkPer(context, controlsOf(report));
  const to = burst.to === undefined ? undefined : checkAddresses(context, burst.to);
  const fileName = burst.fileName
    ? checkText(context, burst.fileName, [...context.path, 'burst', 'fileName'])
    : undefined;
  return per && { ...per, to, fileName };
}

function checkNamed(context: ReportContext): DestinationPlan | undefined {
  const [{ checker, spec }, path] = [context, [...context.path, 'destination']];
  const { destination } = spec;
  if (!destination) return undefined;
  const { name, userFile, to, copies, zip = false } = destination;
  const keys = Object.entries(destination).flatMap(([key, value]) => (value === undefined ? [] : key));
  for (const key of keys) {
    const isNamed = NAMED_KEYS.some((each) => each === key);
    if ((isNamed ? name : userFile) !== undefined) continue;
    const needed = isNamed ? 'the name of a destination, such as name: INBOX' : 'a userFile';
    return checker.error('missing-key', `${key} needs ${needed}.`, { path: [...path, key, KEY_OF] });
  }
  if (!keys.length) return checker.error('missing-key', 'A destination needs a name, or a userFile.', { path });
  if (name === undefined) return undefined;
  const [subject, message, fileName] = (['subject', 'message', 'fileName'] as const).map((key): Template | undefined =>
    destination[key] ? checkText(context, destination[key], [...path, key]) : undefined,
  );
  const addresses = addressTexts(to).map(([text, keys]) => checkText(context, text, [...path, ...keys]));
  return { name: name.trim(), to: addresses, subject, message, fileName, copies, zip };
}

/** Gives the report's result its `sending`, if the transaction bursts or names a destination. */
export function checkSending(
  context: ReportContext,
  report: NonNullable<Report>,
): NonNullable<Report> & { readonly burst?: BurstPlan } {
  const [burst, destination] = [checkBurst(context, report), checkNamed(context)];
  if (!burst && !destination) return report;
  return {
    ...report,
    burst,
    finish(list, frame, collation) {
      const result = report.finish?.(list, frame, collation) ?? list;
      return { ...result, sending: sendingOf({ result, frame, collation }, burst, destination) };
    },
  };
}
