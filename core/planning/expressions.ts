import { type Path, type Place } from '../diagnostics/diagnostic.ts';
import { functionAdvice } from '../language/parse-expression.ts';
import { type NameSyntax, type Subscripts, type Syntax } from '../language/syntax.ts';
import { withoutTrailingBlanks } from '../values/characters.ts';
import { type Checker } from './checker.ts';
import { asText, checkConstant } from './constants.ts';
import { checkLoops, picked } from './occurrences.ts';
import { type Expression, type Slot, type Type } from './plan.ts';
import { isPageVariable } from './system-variables.ts';
import {
  field,
  formatWithReason,
  inTenths,
  isMoment,
  isNumber,
  isWhole,
  momentType,
  TYPE_WORDS,
  whole,
} from './types.ts';
import { fileOf, rootOf } from './walk.ts';

/** The editor that an expression was typed in. */
export interface Editor {
  readonly checker: Checker;
  readonly path: Path;
  readonly text: string;
  /** A selection comes before the calculation, so it cannot see its results. */
  readonly isSelection?: boolean;
  /** Where the subject of the comparison being checked starts, which alone may be a phonetic descriptor. */
  readonly soundsLike?: number;
  /** The text is made from other keys, and does not stand at `path`. */
  readonly isImplied?: boolean;
}

const FLOAT_FUNCTIONS = new Set(['ATN', 'COS', 'EXP', 'LOG', 'SIN', 'SQRT', 'TAN']);

export function placeOf({ path, isImplied }: Editor, { span }: Pick<Syntax, 'span'>): Place {
  return { path, span: isImplied ? undefined : span };
}

export function sourceOf({ text }: Editor, { span }: Syntax): string {
  return text.slice(span.from, Math.min(span.to, span.from + 60)).replace(/\s+/g, ' ');
}

/** Such as `Total is a number (N5.2)`. */
export function described(editor: Editor, syntax: Syntax, expression: Expression): string {
  const format = expression.op === 'field' ? ` (${formatWithReason(expression.slot)})` : '';
  return `${sourceOf(editor, syntax)} is ${TYPE_WORDS[expression.type]}${format}`;
}

/** In an editor, a repeating field without subscripts stands for all its occurrences. */
export function slotNamed(editor: Editor, syntax: NameSyntax, hint?: string, some?: Subscripts): Slot | undefined {
  const { checker } = editor;
  const place = placeOf(editor, syntax);
  const quoting = syntax.quoted ? `Double quotes are for field names; write text as '${syntax.name}'.` : hint;
  const entry = checker.entry({ ...place, name: syntax.name, file: syntax.file, inEditor: true, hint: quoting });
  const slot = checker.slotOf(entry, some?.subscripts, placeOf(editor, some ?? syntax));
  if (!slot) return undefined;
  const file = fileOf(slot);
  if (file && file.index > checker.lastFile) {
    const message = `${slot.name} comes from the lookup in ${file.name}, which the sequence ${checker.options.sequence} puts after this. Put F earlier in options.sequence.`;
    return checker.error('bad-sequence', message, place);
  }
  if (isPageVariable(slot)) {
    return checker.error(
      'page-variable',
      `${slot.name} is known only once the pages are laid out. It can be printed, but not used here.`,
      place,
    );
  }
  return some ? slot : picked(slot, []);
}

function checkName(editor: Editor, syntax: NameSyntax, hint?: string, some?: Subscripts): Expression | undefined {
  const { checker } = editor;
  const slot = slotNamed(editor, syntax, hint, some);
  if (!slot) return undefined;
  const root = rootOf(slot);
  if (editor.isSelection && root.source === 'user' && (!root.input || root.carry) && !checker.assigned.has(root)) {
    const message = `${slot.name} is calculated after the selection. Test it in the logic: IF ${sourceOf(editor, syntax)} … THEN ACCEPT.`;
    return checker.error('calculated-field', message, placeOf(editor, syntax));
  }
  if (slot.descriptor === 'phonetic' && editor.soundsLike !== syntax.span.from) {
    const message = `${slot.name} is a phonetic descriptor, which can only be searched, as in ${sourceOf(editor, syntax)} = 'SMITH'.`;
    return checker.error('phonetic-descriptor', message, placeOf(editor, syntax));
  }
  return checker.isFormless(slot) ? { op: 'empty', type: 'any' } : field(slot);
}

/** `SQR(2)` reads as an occurrence, but without such a field it was meant as a function. */
function checkOccurrence(editor: Editor, syntax: Extract<Syntax, { node: 'occurrence' }>): Expression | undefined {
  const { checker } = editor;
  const { name, file, quoted } = syntax.field;
  const { hint, fix } = (file ?? quoted) || checker.scope.namesakes(name).length ? {} : functionAdvice(name);
  if (hint)
    return checker.error('unknown-function', `${name} is not a function. ${hint}`, placeOf(editor, syntax.field), fix);
  return checkName(editor, syntax.field, undefined, syntax);
}

/** Checks an operand that must be a number or, if `moments` is set, a date or time. */
function numberOperand(editor: Editor, syntax: Syntax, moments = false): Expression | undefined {
  const operand = checkExpression(editor, syntax);
  if (!operand || operand.type === 'any' || isNumber(operand.type) || (moments && isMoment(operand.type)))
    return operand;
  const fix = operand.type === 'text' ? `VAL(${sourceOf(editor, syntax)})` : undefined;
  const hint = fix
    ? `Join text with |, read a number in it with ${fix}, or declare a numeric format under the file's fields.`
    : 'Dates and times can only be added and subtracted.';
  const message = `${described(editor, syntax, operand)}, but a number is needed here. ${operand.type === 'binary' ? '' : hint}`;
  return editor.checker.error('type-mismatch', message.trim(), placeOf(editor, syntax), fix);
}

function checkArithmetic(editor: Editor, syntax: Extract<Syntax, { node: 'arithmetic' }>): Expression | undefined {
  const { operator: op } = syntax;
  const additive = op === '+' || op === '-';
  let left = numberOperand(editor, syntax.left, additive);
  let right = numberOperand(editor, syntax.right, additive);
  if (!left || !right) return undefined;
  const place = placeOf(editor, syntax);
  const types = [left.type, right.type];
  const calendar = types.some(isMoment) || types.filter((type) => type === 'days' || type === 'tenths').length === 2;
  if (!additive || !calendar) {
    const counted = additive && types.includes('days') && isWhole(left) && isWhole(right);
    return { op, left, right, place, type: types.includes('float') ? 'float' : counted ? 'days' : 'exact' };
  }
  // A column without values beside a date is taken for a date, unless it can only be a number of days.
  if (types.includes('any') && op === '-') return { op: 'empty', type: 'any' };
  for (const [operand, written] of [
    [left, syntax.left],
    [right, syntax.right],
  ] as const) {
    if (isWhole(operand)) continue;
    const fix = `INT(${sourceOf(editor, written)})`;
    const message = `Only whole days or tenths of a second can be added to or taken from a date or time. Write ${fix}.`;
    return editor.checker.error('type-mismatch', message, placeOf(editor, written), fix);
  }
  const type = momentType(op, left.type, right.type);
  if (type === 'time' || type === 'tenths') [left, right] = [inTenths(left), inTenths(right)];
  return { op, left, right, place, type };
}

function checkCall(editor: Editor, syntax: Extract<Syntax, { node: 'call' }>): Expression | undefined {
  const { checker } = editor;
  const [op, place] = [syntax.name, placeOf(editor, syntax)];
  if (op === 'VAL') {
    const operand = checkExpression(editor, syntax.operand);
    // A column of digits is read as numbers already; VAL of it asks for nothing more.
    if (!operand || isNumber(operand.type))
      return operand && { op: '+', left: operand, right: whole(0), type: operand.type };
    if (operand.type === 'any' || asText(checker, operand).type === 'text')
      return { op, operand: asText(checker, operand), place, type: 'exact' };
    return checker.error('type-mismatch', `${described(editor, syntax.operand, operand)}, but VAL reads text.`, place);
  }
  if (op === 'PERCENT' && editor.isSelection) {
    return checker.error(
      'calculated-field',
      'PERCENT needs the selected records. Use it in the calculation or the logic.',
      place,
    );
  }
  const operand = numberOperand(editor, syntax.operand);
  const type: Type = FLOAT_FUNCTIONS.has(op) || operand?.type === 'float' ? 'float' : 'exact';
  const loops = operand && op === 'PERCENT' ? checkLoops(checker, operand, place) : [];
  return operand && loops && { op, operand, place, type, loops };
}

function joinedPart(checker: Checker, part: Expression): Expression {
  const text = asText(checker, part);
  return text.op === 'text' && checker.options.legacy ? { ...text, value: withoutTrailingBlanks(text.value) } : text;
}

/** Checks a value. Undefined means that a fault in it has been reported. */
export function checkExpression(editor: Editor, syntax: Syntax, hint?: string): Expression | undefined {
  const { checker } = editor;
  switch (syntax.node) {
    case 'name':
      return checkName(editor, syntax, hint);
    case 'occurrence':
      return checkOccurrence(editor, syntax);
    case 'constant':
      return checkConstant(checker, syntax, placeOf(editor, syntax));
    case 'arithmetic':
      return checkArithmetic(editor, syntax);
    case 'call':
      return checkCall(editor, syntax);
    case 'negative': {
      const operand = numberOperand(editor, syntax.operand);
      if (operand?.op === 'number') return { ...operand, value: { ...operand.value, units: -operand.value.units } };
      return (
        operand && { op: '-', left: whole(0), right: operand, type: operand.type === 'any' ? 'exact' : operand.type }
      );
    }
    case 'join': {
      const parts = syntax.parts.map((part) => checkExpression(editor, part));
      return parts.every((part) => part !== undefined)
        ? {
            op: 'join',
            parts: parts.map((part) => joinedPart(checker, part)),
            place: placeOf(editor, syntax),
            type: 'text',
          }
        : undefined;
    }
    default:
      return checker.error(
        'type-mismatch',
        `${sourceOf(editor, syntax)} is a condition, but a value is needed here.`,
        placeOf(editor, syntax),
      );
  }
}
