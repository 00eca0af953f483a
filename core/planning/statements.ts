import { type Place, type Span } from '../diagnostics/diagnostic.ts';
import { type AssignmentSyntax, type IfSyntax } from '../language/syntax.ts';
import { formatName, kindOf } from '../values/format.ts';
import { checkCondition, respelled } from './conditions.ts';
import { adaptConstant } from './constants.ts';
import { checkExpression, described, type Editor, placeOf, slotNamed, sourceOf } from './expressions.ts';
import { checkLoops } from './occurrences.ts';
import { type Assignment, type Condition, type Expression, type Slot, type Statement } from './plan.ts';
import { inTenths, isMoment, isNumber, isWhole, TYPE_WORDS } from './types.ts';
import { descendants, rootOf } from './walk.ts';

/** The value as the target's kind needs it, or undefined if it cannot be stored there. */
function converted(value: Expression, target: Slot): Expression | undefined {
  const { type } = value;
  if (type === 'any') return value;
  switch (kindOf(target.format)) {
    case 'text':
      return type === 'text' ? value : { op: 'join', parts: [value], type: 'text' };
    case 'binary':
      return type === 'binary' ? value : undefined;
    case 'date':
      if (type === 'time') return { op: 'day', operand: value, type: 'date' };
      if (type === 'date') return value;
      // What was added to a column without values was added to an empty date.
      return descendants(value).some(({ op }) => op === 'empty') ? { op: 'empty', type: 'any' } : undefined;
    case 'time':
      return isMoment(type) || (isNumber(type) && isWhole(value)) ? inTenths(value) : undefined;
    default:
      return isNumber(type) || isMoment(type) ? value : undefined;
  }
}

function checkAssignment(editor: Editor, syntax: AssignmentSyntax): Assignment | undefined {
  const { checker } = editor;
  const hint = `To make a new field, add it to the worksheet: { field: ${syntax.target.name}, define: N9.2 }.`;
  const target = slotNamed(editor, syntax.target, hint, syntax.picked);
  const checked = checkExpression(editor, syntax.value);
  if (!target || !checked) return undefined;
  if (target.source === 'system' || target.source === 'subfield' || target.descriptor) {
    const why =
      target.source === 'subfield'
        ? `is a subfield of ${target.of.name}`
        : target.descriptor
          ? 'is a descriptor'
          : 'is a system variable';
    return checker.error(
      'read-only',
      `${target.name} ${why}, so it cannot be given a value.`,
      placeOf(editor, syntax.target),
    );
  }
  const place = placeOf(editor, syntax.value);
  const adapted = adaptConstant(checker, checked, target.format, place);
  const value = adapted && converted(adapted, target);
  if (adapted && !value) {
    const kind = kindOf(target.format);
    const fix =
      respelled(editor, syntax.value, kind) ??
      (checked.type === 'text' && isNumber(kind) ? `VAL(${sourceOf(editor, syntax.value)})` : undefined);
    const message = `${described(editor, syntax.value, checked)}, but ${target.name} (${formatName(target.format)}) holds ${TYPE_WORDS[kind]}.`;
    return checker.error('type-mismatch', message + (fix ? ` Write ${fix}.` : ''), place, fix);
  }
  checker.assigned.add(rootOf(target));
  const loops = value && checkLoops(checker, value, placeOf(editor, syntax), target);
  return (
    value && loops && { op: 'assign', target, value, loops, rounded: syntax.rounded, place: placeOf(editor, syntax) }
  );
}

export function checkCalculation(editor: Editor, statements: readonly AssignmentSyntax[]): Assignment[] {
  return statements.flatMap((statement) => checkAssignment(editor, statement) ?? []);
}

interface Filter {
  readonly condition: Condition;
  readonly accepts: boolean;
  readonly place: Place;
  readonly span: Span;
}

/** Each change between ACCEPT and REJECT nests the test's condition one level deeper. */
const MAX_CHANGES = 100;

/** Adjacent ACCEPTs and REJECTs as the one condition under which a record is dropped. */
function rejection(filters: readonly Filter[]): Condition {
  const [{ accepts }] = filters;
  const change = filters.findIndex((filter) => filter.accepts !== accepts);
  const parts = (change < 0 ? filters : filters.slice(0, change)).map(({ condition }): Condition =>
    accepts ? { op: 'not', operand: condition } : condition,
  );
  if (change >= 0) parts.push(rejection(filters.slice(change)));
  return parts.length === 1 ? parts[0] : { op: accepts ? 'and' : 'or', parts };
}

export function checkLogic(editor: Editor, statements: readonly IfSyntax[]): Statement[] {
  const checked: Statement[] = [];
  let filters: Filter[] = [];
  const endFilters = (): void => {
    const excess = filters.filter(({ accepts }, i) => i && accepts !== filters[i - 1].accepts).at(MAX_CHANGES);
    if (excess) {
      const message = `This test changes between ACCEPT and REJECT more often than the limit of ${MAX_CHANGES} times.`;
      editor.checker.error('limit', message, excess.place);
    } else if (filters.length) {
      const span = { from: filters[0].span.from, to: filters[filters.length - 1].span.to };
      checked.push({ op: 'reject', condition: rejection(filters), place: placeOf(editor, { span }) });
    }
    filters = [];
  };
  for (const statement of statements) {
    const condition = checkCondition(editor, statement.condition);
    const [then, otherwise] = [checkCalculation(editor, statement.then), checkCalculation(editor, statement.otherwise)];
    if (!condition) continue;
    if (statement.verdict === 'ACCEPT' || statement.verdict === 'REJECT') {
      filters.push({
        condition,
        accepts: statement.verdict === 'ACCEPT',
        place: placeOf(editor, statement.condition),
        span: statement.span,
      });
      continue;
    }
    endFilters();
    const place = placeOf(editor, statement);
    checked.push(
      statement.verdict === 'STOP' ? { op: 'stop', condition, place } : { op: 'if', condition, then, otherwise, place },
    );
  }
  endFilters();
  return checked;
}
