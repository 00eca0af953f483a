import { type Path } from '../diagnostics/diagnostic.ts';
import { KEY_OF } from '../document/source.ts';
import { type SystemFunction } from '../document/worksheet-codes.ts';
import { subscriptText } from '../language/subscripts.ts';
import { type Checker } from '../planning/checker.ts';

import { checkOutput } from '../planning/output.ts';
import { type PlannedField, type Slot } from '../planning/plan.ts';
import { type CheckReport, type ReportContext } from '../planning/report-type.ts';
import { type Mention } from '../planning/scope.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { checkWorksheet, type NamedRow, rowSlot } from '../planning/worksheet.ts';
import { isNumeric } from '../values/format.ts';
import { checkGrouping, whatItIs } from './check-axis.ts';
import { checkRanges } from './check-ranges.ts';
import { axisMention } from './mentions.ts';
import { type Axis, type TabularPlan } from './plan.ts';
import { type AxisSpec } from './schema.ts';
import { tabulate } from './tabulate.ts';

/** A field of the table, with the output definition of its worksheet row. */
function checkField({ checker, rows }: ReportContext, mention: Mention): PlannedField | undefined {
  const { scope } = checker;
  const [found, { path = [] }] = [checker.mentioned(mention), mention];
  const entry = found && checker.entry(mention);
  if (!entry) return undefined;
  if (isPageVariable(found))
    return checker.error('page-variable', `${entry.name} is only known on a page, so a table cannot use it.`, { path });
  if (found.descriptor === 'phonetic')
    return checker.error('phonetic-descriptor', `${entry.name} is a phonetic descriptor, which can only be searched.`, {
      path,
    });
  const subscripts = scope.subscripts(mention);
  const suffix = (own: NamedRow['subscripts']): string => (own ? subscriptText(own) : '');
  const own = rows.filter((each) => scope.firstEnd(each.entry) === scope.firstEnd(entry));
  const named = own.find((each) => suffix(each.subscripts) === suffix(subscripts));
  const slot = subscripts ? found : rowSlot(checker, named ?? { row: { field: entry.name }, entry, path });
  if (!slot) return undefined;
  const isPlain = scope.resolve({ name: entry.name }) === entry;
  const name = (isPlain ? entry.name : scope.qualified(entry)) + suffix(subscripts);
  const row = named ?? own.find((each) => !each.subscripts) ?? { row: { field: entry.name }, path };
  return { slot, output: checkOutput(checker, row, slot, name), functions: new Map() };
}

/** A result has only the fields with a place. Two axes on one field get two names. */
function placed(fields: readonly PlannedField[], axes: number): PlannedField[] {
  const names = new Set<string>();
  return fields.map(({ slot, output, functions }, i) => {
    let { name } = output;
    for (let n = 2; i < axes && names.has(name); n++) name = `${output.name}_${n}`;
    names.add(name);
    return { slot, functions, output: { ...output, name, sequence: { ownLine: false, number: i + 1, stack: 0 } } };
  });
}

function checkFunctions(
  checker: Checker,
  names: readonly SystemFunction[],
  analyze: Slot | undefined,
  path: Path,
): SystemFunction[] {
  const adds = analyze && (isNumeric(analyze.format) || checker.isFormless(analyze));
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
  // A field that is named twice has its faults reported once.
  const fields = new Map<string, PlannedField | undefined>();
  const fieldOf = (mention: Mention): PlannedField | undefined => {
    if (!fields.has(mention.name)) fields.set(mention.name, checkField(context, mention));
    return fields.get(mention.name);
  };
  const checkAxis = (axis: AxisSpec, at: Path): Axis | undefined => {
    const mention = axisMention(axis, at);
    const field = fieldOf(mention);
    if (!field || !checker.single(field.slot, mention)) return undefined;
    const grouping = checkGrouping(checker, axis, field.slot, at);
    const sorted = rows.find(({ entry, row }) => row.sort && entry === checker.entry(mention))?.row.sort;
    return grouping && { ...field, ...grouping, descending: axis.descending ?? sorted?.descending ?? false, path: at };
  };
  const controls = control.flatMap((axis, i) => checkAxis(axis, [...path, 'control', i]) ?? []);
  const across = checkAxis(acrossSpec, [...path, spec.tabular?.across ? 'across' : 'analyze']);
  const analyze = analyzeName === undefined ? undefined : fieldOf({ name: analyzeName, path: [...path, 'analyze'] });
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
    functions: checkFunctions(checker, functions, analyze?.slot, path),
    includeZeros,
    path,
  };
  // The table orders itself. The worksheet's sort still decides what `top` keeps, and which value is the last.
  const sorting = rows.flatMap(({ row: { field, sort }, ...rest }) =>
    sort ? { ...rest, row: { field, sort: { ...sort, control: false } } } : [],
  );
  return {
    fields: placed([...controls, across, ...(analyze ? [analyze] : [])], controls.length + 1),
    keys: checkWorksheet(checker, sorting).keys,
    axes: controls,
    finish: (result, frame, collation) => tabulate(plan, result, frame, collation),
  };
};
