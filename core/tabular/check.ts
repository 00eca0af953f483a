import { type Path } from '../diagnostics/diagnostic.ts';
import { KEY_OF } from '../document/source.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { type Checker } from '../planning/checker.ts';
import { checkOutput } from '../planning/output.ts';
import { type PlannedField, type Slot } from '../planning/plan.ts';
import { type CheckReport, type ReportContext } from '../planning/report-type.ts';
import { type Mention } from '../planning/scope.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { checkWorksheet } from '../planning/worksheet.ts';
import { isNumeric } from '../values/format.ts';
import { checkGrouping, isFormless, whatItIs } from './check-axis.ts';
import { checkRanges } from './check-ranges.ts';
import { axisMention } from './mentions.ts';
import { type Axis, type TabularPlan } from './plan.ts';
import { type AxisSpec } from './schema.ts';
import { tabulate } from './tabulate.ts';

/** Makes the table's fields, each with the output definition of its worksheet row and a name of its own. */
function fieldMaker({ checker, rows }: ReportContext): (slot: Slot, mention: Mention) => PlannedField | undefined {
  const outputs = new Map<Slot, PlannedField['output']>();
  const names = new Set<string>();
  let number = 0;
  return (slot, { path = [] }) => {
    if (isPageVariable(slot))
      return checker.error('page-variable', `${slot.name} is only known on a page, so a table cannot use it.`, {
        path,
      });
    const named = rows.find(({ entry }) => checker.slotOf(entry) === slot) ?? { row: { field: slot.name }, path };
    const output = outputs.get(slot) ?? checkOutput(checker, named, slot, slot.name);
    outputs.set(slot, output);
    // The analyze field comes last, and as data has its function's name after its own.
    let { name } = slot;
    for (let n = 2; names.has(name) && path.at(-1) !== 'analyze'; n++) name = `${slot.name}_${n}`;
    names.add(name);
    const sequence = { ownLine: false, number: ++number, stack: 0 };
    return { slot, output: { ...output, name, sequence }, functions: new Map() };
  };
}

function checkFunctions(
  checker: Checker,
  names: readonly SystemFunction[],
  analyze: Slot | undefined,
  path: Path,
): SystemFunction[] {
  const adds = analyze && (isNumeric(analyze.format) || isFormless(checker, analyze));
  names.forEach((name, i) => {
    const place = { path: [...path, 'functions', i] };
    if (!analyze && name !== 'CNT')
      checker.error('missing-key', `${name} needs a field to work on. Name one in analyze.`, place);
    else if (analyze && !adds && /SUM|TOT|AVG/.test(name))
      checker.error('type-mismatch', `${name} needs numbers, but ${whatItIs(analyze)}.`, place);
  });
  return names.length ? [...new Set(names)] : [adds ? 'SUM' : 'CNT'];
}

export const checkTabular: CheckReport = (context) => {
  const { checker, spec, rows } = context;
  const path = [...context.path, 'tabular'];
  const { control = [], analyze: analyzeName, functions = [], ranges = [], includeZeros = false } = spec.tabular ?? {};
  const acrossSpec: AxisSpec | undefined =
    spec.tabular?.across ?? (analyzeName === undefined ? undefined : { field: analyzeName, bare: true });
  if (!acrossSpec) {
    const message = 'A table needs a field for its columns (across), or one to work on (analyze).';
    return checker.error('missing-key', message, { path });
  }
  const makeField = fieldMaker(context);
  const checkAxis = (axis: AxisSpec, at: Path): Axis | undefined => {
    const mention = axisMention(axis, at);
    const slot = checker.slot(mention);
    const field = slot && makeField(slot, mention);
    const grouping = field && checkGrouping(checker, axis, field.slot, at);
    const sorted = rows.find(({ entry, row }) => row.sort && checker.slotOf(entry) === slot)?.row.sort;
    return grouping && { ...field, ...grouping, descending: axis.descending ?? sorted?.descending ?? false, path: at };
  };
  const controls = control.flatMap((axis, i) => checkAxis(axis, [...path, 'control', i]) ?? []);
  const across = checkAxis(acrossSpec, [...path, spec.tabular?.across ? 'across' : 'analyze']);
  // A fault in the field that serves as both is already reported.
  if (!across && !spec.tabular?.across) return undefined;
  const mention = { name: analyzeName ?? '', path: [...path, 'analyze'] };
  const slot = analyzeName === undefined ? undefined : checker.slotOf(checker.entry(mention));
  const analyze = slot && makeField(slot, mention);
  if (!across || (analyzeName !== undefined && !analyze)) return undefined;

  const isCut = across.steps ?? (across.slot.format.type === 'A' ? undefined : across.breakOn);
  if (ranges.length && isCut) {
    const key = across.steps ? 'increment' : acrossSpec.chars ? 'chars' : 'breakOn';
    const message = `The columns come from either the ranges or the ${key} of ${across.slot.name}; keep one.`;
    return checker.error('bad-value', message, { path: [...across.path, key, KEY_OF] });
  }
  const plan: TabularPlan = {
    controls,
    across,
    ranges: ranges.length ? checkRanges(checker, ranges, across.slot, [...path, 'ranges']) : undefined,
    analyze,
    functions: checkFunctions(checker, functions, slot, path),
    includeZeros,
    path,
  };
  // The table orders itself. The worksheet's sort still decides what `top` keeps, and which value is the last.
  const sorting = rows.flatMap(({ row: { field, sort }, ...rest }) =>
    sort ? { ...rest, row: { field, sort: { ...sort, control: false } } } : [],
  );
  return {
    fields: [...controls, across, ...(analyze ? [analyze] : [])],
    keys: checkWorksheet(checker, sorting).keys,
    finish: (result, frame, collation) => tabulate(plan, result, frame, collation),
  };
};
