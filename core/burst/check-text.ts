import { type Path } from '../diagnostics/diagnostic.ts';
import { readText } from '../layout/texts.ts';
import { checkPlaceholder } from '../letters/check.ts';
import { entryOf } from '../letters/names.ts';
import { type Placeholder } from '../letters/placeholders.ts';
import { checkOutput } from '../planning/output.ts';
import { type Output, type Slot } from '../planning/plan.ts';
import { type ReportContext } from '../planning/report-type.ts';
import { type Mention } from '../planning/scope.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { type PlannedPlaceholder, type Template } from './plan.ts';

/** A field that can have one value for a document. It prints as its worksheet row says, but is never cut short. */
export function checkField(
  { checker, rows }: ReportContext,
  mention: Mention,
): { slot: Slot; output: Output } | undefined {
  const slot = checker.mentioned(mention);
  if (!slot) return undefined;
  if (isPageVariable(slot))
    return checker.error('page-variable', `${slot.name} is only known on a page, so it cannot be used here.`, mention);
  if (slot.descriptor === 'phonetic') {
    const message = `${slot.name} is a phonetic descriptor, which can only be searched.`;
    return checker.error('phonetic-descriptor', message, mention);
  }
  if (slot.dimensions === 2) return checker.single(slot, mention) && undefined;
  const entry = checker.entry(mention);
  const { row, path = mention.path ?? [] } = rows.find((each) => each.entry === entry) ?? {};
  const output = checkOutput(checker, { row: row ?? { field: slot.name }, path }, slot, slot.name);
  return { slot, output: { ...output, length: undefined } };
}

function placeholderOf(context: ReportContext, mark: Placeholder, path: Path): PlannedPlaceholder | undefined {
  const { checker } = context;
  const field = entryOf(checker, mark, path) && checkField(context, { name: mark.name, path, span: mark.nameSpan });
  if (!field) return undefined;
  const { slot, output } = field;
  checkPlaceholder(checker, mark, path, slot);
  const isCount = mark.function?.endsWith('CNT');
  const mask = checker.isFormless(slot) && !isCount ? undefined : mark.mask;
  return {
    slot,
    output: { ...output, mask: mask ?? output.mask },
    // A running total would take in the documents before this one.
    function: mark.function === 'TOT' ? 'SUM' : mark.function,
    optional: mark.optional,
    hasMask: mask !== undefined,
    path,
    span: mark.span,
  };
}

export function checkText(context: ReportContext, text: string, path: Path): Template {
  return readText(text).flatMap((part) => {
    if (typeof part === 'string') return part;
    if (part.kind === 'field') return placeholderOf(context, part, path) ?? [];
    return context.checker.error('bad-placeholder', part.message, { path, span: part.span }) ?? [];
  });
}
