import { type Diagnostic, type Path, type Span } from '../diagnostics/diagnostic.ts';
import { advice, nearest } from '../diagnostics/wording.ts';
import { type Checker } from '../planning/checker.ts';
import { checkOutput } from '../planning/output.ts';
import { type Level, type PlannedField, type Slot } from '../planning/plan.ts';
import { type CheckReport, type ReportContext } from '../planning/report-type.ts';
import { type Entry } from '../planning/scope.ts';
import { isPageVariable } from '../planning/system-variables.ts';
import { formatWithReason, TYPE_WORDS } from '../planning/types.ts';
import { checkWorksheet, type NamedRow } from '../planning/worksheet.ts';
import { isNumeric, kindOf } from '../values/format.ts';
import { type LetterPlan, withLetters } from './finish.ts';
import { beyondLimit } from './limits.ts';
import { unitOf } from './mentions.ts';
import { entryOf } from './names.ts';
import { type Mark, marksIn, type Placeholder } from './placeholders.ts';
import { keysOf, LETTER_PARTS, type LetterPart, partPath } from './schema.ts';
import { readPlain, readTemplate } from './template.ts';

interface Part {
  readonly part: LetterPart;
  readonly text: string;
  readonly path: Path;
  readonly marks: readonly Mark[];
}

/** A placeholder, and the worksheet row that says how its field prints. */
interface Use {
  readonly mark: Placeholder;
  readonly path: Path;
  readonly row: NamedRow;
}

/** After every place that a worksheet would use. */
const FIRST_UNPLACED = 1e9;
const COUNT = { type: 'I', bytes: 4 } as const;

/** The break that ends a letter. `null` means that a fault has been reported. */
function checkPer({ checker, spec, path, rows }: ReportContext): Level | undefined | null {
  const { per } = keysOf(spec.letter);
  const controls = rows.flatMap(({ row, entry }) => (row.sort?.control ? { entry, level: row.sort.level } : []));
  const outermost = controls.length ? Math.min(...controls.map(({ level }) => level)) : undefined;
  const place = { path: [...path, 'letter', 'per'] };
  const unit = per === undefined ? undefined : unitOf(per);
  if (per === undefined || (unit === 'group' && controls.length)) return outermost;
  if (unit === 'record') return undefined;
  if (unit === 'report') return 'grand';
  if (unit) {
    checker.error('bad-value', 'A letter per group needs a control field. Give one sort: C1 in the worksheet.', place);
    return null;
  }
  const found = checker.scope.resolve({ name: per });
  const control = controls.find(({ entry }) => entry === found);
  if (control) return control.level;
  const choices = ['record', 'group', 'report', ...controls.map(({ entry }) => entry.name)];
  const fix = 'severity' in found ? nearest(per, choices) : undefined;
  const more =
    'severity' in found ? advice(fix, choices) : ' Give it sort: C1 in the worksheet, or the level you mean.';
  checker.error('bad-value', `${per} is not a control field.${more}`, place, fix);
  return null;
}

function checkMarks({ checker, spec }: ReportContext, { part, text, path, marks }: Part, hasColumns: boolean): void {
  const picture =
    keysOf(spec.letter).markup === 'plain' ? null : /(?<!\\)!\[[^\]\n]{0,200}\]\([^)\n]{0,500}\)/.exec(text);
  if (picture) {
    const span = { from: picture.index, to: picture.index + picture[0].length };
    checker.warn('letter-picture', 'A letter cannot hold a picture, so this prints as it is typed.', { path, span });
  }
  for (const mark of marks) {
    const fail = (message: string): undefined => checker.error('bad-placeholder', message, { path, span: mark.span });
    if (mark.kind === 'fault') fail(mark.message);
    if (mark.kind !== 'command') continue;
    if (part !== 'text') fail(`{${mark.command}} belongs in the letter's text, not in its ${part}.`);
    else if (mark.command === 'TABLE' && !hasColumns)
      fail('The table has no columns. In the worksheet, number the fields that it should show: seq: 1, seq: 2, …');
  }
}

/** The worksheet, with a place after its own columns for each further field that the letter names or totals. */
function withNamedFields(
  { checker, rows: own }: ReportContext,
  parts: readonly Part[],
): { rows: NamedRow[]; uses: Use[] } {
  const { scope } = checker;
  const rows = [...own];
  let number = FIRST_UNPLACED;
  const placed = (at: number): NamedRow => {
    const { row } = rows[at];
    if (!row.seq) rows[at] = { ...rows[at], row: { ...row, seq: { ownLine: true, number: number++, stack: 0 } } };
    return rows[at];
  };
  const uses = parts.flatMap(({ marks, path }) =>
    marks.flatMap((mark): Use | [] => {
      const entry = mark.kind === 'field' && entryOf(checker, mark, path);
      if (!entry) return [];
      const subscripts = scope.subscripts({ name: mark.name });
      const namesakes = own.filter((each) => scope.firstEnd(each.entry) === scope.firstEnd(entry));
      const isSame = (each: NamedRow): boolean =>
        scope.firstEnd(each.entry) === scope.firstEnd(entry) &&
        JSON.stringify(each.subscripts) === JSON.stringify(subscripts);
      // One occurrence prints as the whole field does.
      const { mask, decimals, sign, printZero } = namesakes.find((each) => !each.subscripts)?.row ?? {};
      const row = { field: mark.name, mask, decimals, sign, printZero };
      if (!rows.some(isSame)) rows.push({ row, entry, subscripts, path: [...path, rows.length] });
      return { mark, path, row: placed(rows.findIndex(isSame)) };
    }),
  );
  own.forEach(({ row }, at) => row.functions && placed(at));
  return { rows, uses };
}

/** Runs a check of worksheet rows, and moves what it says of rows that are only in the text to their placeholders. */
function atPlaceholders<T>(
  { diagnostics }: Checker,
  placeOf: (path: Path) => [Path, Span] | undefined,
  check: () => T,
): T {
  const before = diagnostics.length;
  const checked = check();
  const moved = diagnostics.splice(before).map((each): Diagnostic => {
    const [path, span] = placeOf(each.path ?? []) ?? [each.path, each.span];
    return { ...each, path, span };
  });
  diagnostics.push(...moved);
  return checked;
}

/** Whether a placeholder's function and mask suit its field. */
export function checkPlaceholder(checker: Checker, mark: Placeholder, path: Path, slot: Slot): void {
  const { mask, maskSpan, span } = mark;
  if (isPageVariable(slot) && (mark.function ?? mask))
    return checker.error('page-variable', `${slot.name} takes neither a mask nor a function.`, { path, span });
  if (/SUM|TOT|AVG/.test(mark.function ?? '') && !isNumeric(slot.format) && !checker.isFormless(slot)) {
    const message = `${mark.function} needs numbers, but ${slot.name} is ${TYPE_WORDS[kindOf(slot.format)]} (${formatWithReason(slot)}).`;
    return checker.error('type-mismatch', message, { path, span });
  }
  if (mask === undefined || !maskSpan) return;
  const masked = mark.function?.endsWith('CNT') ? { ...slot, format: COUNT, origin: 'declared' as const } : slot;
  atPlaceholders(
    checker,
    () => [path, maskSpan],
    () => checkOutput(checker, { row: { field: slot.name, mask }, path }, masked, slot.name),
  );
}

export const checkLetter: CheckReport = async (given) => {
  // A field is found again by its row's path, which the members of a group would share.
  const context = { ...given, rows: given.rows.map((row) => ({ ...row, path: [...row.path] })) };
  const { checker, spec, path } = context;
  const keys = keysOf(spec.letter);
  if (spec.level === 'summary') {
    const message = 'Letters have no summary level. Remove it; for a letter per group, give a field sort: C1.';
    checker.error('bad-value', message, { path: [...path, 'level'] });
  }
  if (!keys.text?.trim()) {
    const message = 'The letter has no text yet. Write it under letter, with fields in braces: Dear {NAME}, …';
    return checker.error('empty-report', message, { path: [...path, 'letter'] });
  }
  for (const part of LETTER_PARTS) {
    const problem = beyondLimit(keys[part] ?? '', keys.markup !== 'plain');
    if (problem)
      return checker.error('limit', `The letter's ${part} ${problem}.`, { path: partPath(spec.letter, path, part) });
  }
  const level = checkPer(context);
  const isColumn = ({ row: { seq, sort } }: NamedRow): boolean =>
    seq !== undefined && !(sort?.control && sort.level <= Number(level));
  const parts = LETTER_PARTS.map((part): Part => {
    const text = keys[part] ?? '';
    return { part, text, path: partPath(spec.letter, path, part), marks: marksIn(text) };
  });
  for (const part of parts) checkMarks(context, part, context.rows.some(isColumn));
  const { rows, uses } = withNamedFields(context, parts);
  const added = rows.slice(context.rows.length);
  const isAt = (row: NamedRow, at: Path): boolean => row.path.every((step, i) => step === at[i]);
  const worksheet = atPlaceholders(
    checker,
    (at) => {
      const use = uses.find(({ row }) => added.includes(row) && isAt(row, at));
      return use && [use.path, use.mark.nameSpan];
    },
    () => checkWorksheet(checker, rows),
  );
  const fieldsOf = (row: NamedRow): PlannedField[] => worksheet.fields.filter(({ output }) => output.path === row.path);
  const used = uses.flatMap((use) => fieldsOf(use.row).map((field) => ({ ...use, field })));
  for (const use of used) checkPlaceholder(checker, use.mark, use.path, use.field.slot);
  if (level === null) return undefined;

  const read = keys.markup === 'plain' ? readPlain : (await import('./markdown.ts')).readMarkdown;
  const places = new Map(used.map(({ mark }, i) => [mark, i]));
  const [text, header, footer] = parts.map((part) => readTemplate(part.text, part.marks, places, read));
  const columns = new Set(context.rows.filter(isColumn).flatMap(fieldsOf));
  const isListed = (entry: Entry): boolean =>
    rows.some((each) => each.entry === entry && each.row.seq && !each.subscripts);
  const plan: LetterPlan = {
    text,
    header,
    footer,
    level,
    placeholders: used.map(({ mark, path, field: { slot, output } }) => {
      const isFormless = checker.isFormless(slot) && !mark.function?.endsWith('CNT');
      return { mark: isFormless ? { ...mark, mask: undefined } : mark, path, field: output.name };
    }),
    columns: worksheet.fields.filter((field) => columns.has(field)).map(({ output }) => output.name),
    totals: worksheet.fields.flatMap(({ output, functions }) =>
      (functions.get(level ?? 'grand') ?? []).map((name) => ({ field: output.name, name })),
    ),
    unlisted: added
      .filter(({ entry, subscripts }) => entry.system ?? (subscripts && isListed(entry)))
      .flatMap(fieldsOf)
      .map(({ output }) => output.name),
  };
  // The engine works out a group's functions, so that they follow the same rules as a list's.
  const fields = worksheet.fields.map((field): PlannedField => {
    const names = used.flatMap((use) => (use.field === field && use.mark.function) || []);
    if (level === undefined || !names.length) return field;
    const all = [...new Set([...(field.functions.get(level) ?? []), ...names])];
    return { ...field, functions: new Map([...field.functions, [level, all]]) };
  });
  return { ...worksheet, fields, finish: (result, _, collation) => withLetters(plan, result, collation) };
};
