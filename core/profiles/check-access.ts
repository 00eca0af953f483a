import { type Diagnostic, error } from '../diagnostics/diagnostic.ts';
import { grouped } from '../diagnostics/wording.ts';
import { type Syntax } from '../language/syntax.ts';
import { type Step } from '../planning/plan.ts';
import { hasQuery } from '../planning/query.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { type OpenFile } from '../planning/sources.ts';
import { rootOf, slotsRead } from '../planning/walk.ts';
import { FORBIDDEN, OVER_LIMIT } from './allowance.ts';
import { type Allowance, ceilingOf, whyNoAccess } from './profile.ts';

/** Each value or range that a field is tested against is one. */
function criteriaIn(syntax: Syntax): number {
  if (syntax.node === 'and' || syntax.node === 'or') return syntax.parts.reduce((n, part) => n + criteriaIn(part), 0);
  if (syntax.node === 'not') return criteriaIn(syntax.operand);
  return syntax.node === 'comparison' ? syntax.tests.length : 1;
}

/** Holds the selection and the sort to the limits of the caller's run mode. */
export function checkAccess(
  { profile, files }: Allowance,
  { spec, path, rows }: ReportContext,
  opened: readonly OpenFile[],
  selection: Syntax | undefined,
  steps: readonly Step[],
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const place = { path: [...path, selection ? 'selection' : 'name'] };
  const [ceiling, criteria] = [ceilingOf(profile, 'criteria', files), selection ? criteriaIn(selection) : 0];
  if (ceiling && criteria > ceiling.most) {
    const message = `The selection has ${grouped(criteria)} ${criteria === 1 ? 'criterion' : 'criteria'}, more than ${ceiling.words}.`;
    diagnostics.push(error(OVER_LIMIT, message, place));
  }

  // What SQL or an earlier transaction has chosen is no file, and has no keys.
  const isStored = (file: number): boolean => !opened[file].data.allowance && !(file === 0 && hasQuery(spec));
  const tested = steps
    .flatMap((step) => (step.step === 'select' ? slotsRead(step.condition) : []))
    .map((slot) => (slot.source === 'flat' ? rootOf(slot.of) : slot))
    .filter((slot) => slot.source === 'file');
  const whole =
    spec.maintenance !== 'add' &&
    isStored(0) &&
    !tested.length &&
    whyNoAccess(profile, 'wholeFile', [opened[0].data.profile]);
  if (whole) diagnostics.push(error(FORBIDDEN, `${whole} Select records of ${opened[0].name}.`, place));
  for (const { name, key, descriptor, file } of new Set(tested)) {
    const isPlain = !key && !descriptor && isStored(file.index);
    const why = isPlain && whyNoAccess(profile, 'nonKeyCriteria', [opened[file.index].data.profile]);
    if (why) diagnostics.push(error(FORBIDDEN, `${why} ${name} is no key of ${file.name}.`, place));
  }

  const sorting = steps.some(({ step }) => step === 'sort') && whyNoAccess(profile, 'sort', files);
  const row = rows.find((each) => each.row.sort);
  if (sorting) diagnostics.push(error(FORBIDDEN, sorting, { path: row ? [...row.path, 'sort'] : [...path, 'name'] }));
  return diagnostics;
}
